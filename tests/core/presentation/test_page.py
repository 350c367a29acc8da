import re

import numpy as np

from orthogeoid import core
from orthogeoid.core.presentation.page import Page, number
from orthogeoid.core.runtime.messages import Message, in_english
from synthetic import level


def test_text_is_aligned_left_and_numbers_right():
    page = Page(Message("title", "Title"), in_english)
    rows = [["108", number(-1e-9), "a cause", "5"], ["109", Message("row", "left out"), Message("row", "none"), "5 m"]]
    page.table(["Point", "Mean", "Cause", "Value"], rows)
    assert re.findall(r"<th( class=\"text\")?>", page.html()) == [' class="text"', "", ' class="text"', ' class="text"']
    assert "<td>0.00</td>" in page.html()


def test_doubts_stand_first_and_once_and_every_figure_says_what_it_compares():
    east = np.linspace(7.1, 7.4, 9)
    result = core.congruency(
        east, 45.7 + np.sin(east * 50) / 9, 50 + np.cos(east * 70) / 50, [core.GeoidModel(level(50))]
    )
    result.notes.append(doubt := Message("doubt", "The heights of {name} seem wrong.", name="<marks>"))
    context = core.ReportContext(height_field="lev", height_system="helmert", doubts=[doubt], credits=["© Someone"])
    page = core.congruency_report(result, context=context)
    assert page.count("&lt;marks&gt; seem wrong") == 1
    assert page.index("seem wrong") < page.index("are compared with") < page.index("© Someone")
    results = page.partition("How to repeat this")[0]
    captions = re.findall(r"<(?:fig)?caption>(.*?)</", results)
    assert len(captions) == results.count("<table") + results.count("<img") >= 5
    assert all(re.search(r"Helmert orthometric heights \(field .*lev.*the geoid", caption) for caption in captions)
