"""``frill run``: solve one problem file."""

from pathlib import Path
from typing import Annotated

import typer

from mom.cli import terminal
from mom.cli.progress import ProgressBar


def run(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A .yaml, .nec or .maa file.", readable=False)],
    outputs: Annotated[
        list[Path] | None,
        typer.Option(
            "--output",
            "-o",
            metavar="PATH",
            readable=False,
            help="Write a .csv, .json, .png, .svg or .pdf file, or Touchstone: .s1p, or .sNp for N ports. Repeatable.",
        ),
    ] = None,
    figures: Annotated[
        list[str] | None,
        typer.Option(
            "--figure",
            metavar="NAME",
            help="What an image shows: overview (the default), impedance, swr, smith, gain, pattern, "
            "currents, coupling or all. Repeatable; with several, -o x.png writes x-NAME.png for each.",
        ),
    ] = None,
    frequency: Annotated[
        str | None,
        typer.Option(
            "--frequency",
            "-f",
            metavar="SPEC",
            help="Instead of the file's: 145MHz, a list 144MHz,146MHz, or a sweep 144MHz:146MHz:201.",
        ),
    ] = None,
    tolerance: Annotated[
        str | None,
        typer.Option(metavar="NUMBER", help="Relative error to aim for, instead of the file's."),
    ] = None,
    reference: Annotated[
        str | None,
        typer.Option(metavar="OHMS", help="Impedance for SWR and reflection, instead of the file's."),
    ] = None,
    at: Annotated[
        str | None,
        typer.Option(
            metavar="FREQUENCY",
            help="Show the summary, patterns and currents at the solved frequency nearest to this. "
            "By default the middle of the sweep.",
        ),
    ] = None,
    direct: Annotated[
        bool, typer.Option("--direct", help="Solve at every frequency instead of interpolating.")
    ] = False,
    coax: Annotated[bool, typer.Option("--coax", help="Replace every gap feed by a coax.")] = False,
    all_rows: Annotated[
        bool, typer.Option("--all-rows", help="List every frequency of a long sweep, and every port.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print only JSON, instead of the table.")] = False,
) -> None:
    """Solve an antenna, print its figures of merit and write files."""
    import mom
    from mom.cli import destinations, options
    from mom.output import save
    from mom.results.view import View

    problem = options.overridden(mom.load(file, coax=coax), frequency, tolerance, reference)
    if direct:
        problem = problem.replace(solver=problem.solver.model_copy(update={"sweep": "direct"}))
    hertz = options.shown_frequency(at, problem)
    files = destinations.plan(outputs or [], figures or [], len(problem.structure().sources), source=file)

    with ProgressBar() as bar:
        bar.begin("Solving")
        result = mom.solve(problem, progress=bar.advance)
        bar.begin("Computing patterns")
        view = View(result, at=hertz)
        if as_json:
            from mom.formats import result_json

            text = result_json.render(view).decode()
        else:
            from mom.cli import table

            text = table.render(view, all_rows)
        for path, figure in files:
            bar.begin(f"Writing {terminal.one_line(path.name)}")
            save(result, path, figure=figure, at=hertz)

    terminal.conclude(text, result.warnings, (path for path, _ in files))
