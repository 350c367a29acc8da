"""Reading the wording of geological maps: words, their forms, and how they combine."""
