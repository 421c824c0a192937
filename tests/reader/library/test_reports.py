from reader.library.services.passages import report_link


def test_a_reader_rewords_their_report_and_visitors_add_to_theirs(aligned, colleague):
    link = aligned.links.first()
    for reporter in (colleague, None):
        report_link(reporter, link, "Too long.")
    assert report_link(colleague, link, "Too short.").comment == "Too short."
    assert report_link(None, link, "Too short.").comment == "Too long.\nToo short."
