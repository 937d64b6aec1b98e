"""The live page, used in a real browser."""

import re

import pytest
from playwright.sync_api import expect

from mom.cli import main

expect.set_options(timeout=30_000)


@pytest.mark.long
def test_a_session_at_the_page(serve, page, tmp_path, capsys):
    served, faults, fetched = serve(), [], []
    text = served.file.read_text()

    def figures(arm, *more):
        assert main(["run", str(served.file), "--set", f"arm={arm}", *more]) == 0
        row = next(line for line in capsys.readouterr().out.splitlines() if line.split()[:1] == ["145.000"])
        _, resistance, reactance, swr, gain, *_, error = row.split()
        impedance = f"{resistance} {'-' if reactance[0] == '-' else '+'} j{reactance.lstrip('-')} Ω"
        return {"impedance": impedance, "swr": swr, "gain": f"{gain} dBi", "error": error}

    def shows(expected):
        for key, figure in expected.items():
            expect(page.locator(f"#figure-{key}")).to_have_text(figure)

    def curves():
        return page.evaluate(
            "Object.fromEntries(document.getElementById('swr-chart').data.map(t => [t.name, t.y]))"
        )

    first, second = figures(471), figures(503.4, "-o", str(tmp_path / "bench.s1p"))
    assert first["impedance"] != second["impedance"]
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
    page.on("request", lambda request: fetched.append(request.url))
    page.goto(served.address)
    shows(first)
    expect(page.locator("h1")).to_have_text("<img src=x onerror=alert(1)> dipole")

    page.click("#pin")
    page.get_by_role("slider", name="arm", exact=True).fill("503.4")
    shows(second)
    expect(page.get_by_label("Value of span")).to_have_value("1006.8")
    page.set_input_files("#measured-file", tmp_path / "bench.s1p")
    expect(page.locator("#measure")).to_have_text("Remove measured")
    expect(page.locator("#swr-chart .legend")).to_contain_text("Measured")
    drawn = curves()
    assert [f"{swr:.2f}" for swr in (*drawn["Pinned"], *drawn["Now"], drawn["Measured"][1])] == [
        first["swr"],
        second["swr"],
        second["swr"],
    ]

    with page.expect_download() as download:
        page.click("#download")
    assert download.value.path().read_text() == text.replace("471", "503.4")

    page.get_by_label("Value of arm").fill("-3")
    page.keyboard.press("Enter")
    expect(page.locator("#errors")).to_contain_text("dipole.yaml:7: antenna.length")
    shows(second)
    assert served.file.read_text() == text

    served.file.write_text(text.replace("471", "441"))
    shows(figures(441))
    expect(page.locator("#errors")).to_be_hidden()

    page.click("summary")
    page.fill("#goals", "swr <= 1.85")
    page.click("#optimise")
    expect(page.locator("#outcome")).to_contain_text(", met")
    expect(page.locator("#figure-highest-swr")).to_have_text(re.compile(r"^1\.([0-7]\d|8[0-5])$"))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["bench.s1p", "dipole.yaml"]
    assert not faults
    assert all(url.startswith(served.address) for url in fetched)
