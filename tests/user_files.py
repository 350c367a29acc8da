"""To show that the user's files are as they were."""


def contents(folder):
    """Every name below it, hidden ones too, with the bytes of each file."""
    return {str(path.relative_to(folder)): path.is_file() and path.read_bytes() for path in folder.rglob("*")}
