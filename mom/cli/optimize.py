"""``frill optimize``: the search for a design that meets its goals."""

import json
from pathlib import Path
from typing import Annotated

import typer

from mom.cli import flags, terminal
from mom.cli.progress import ProgressBar

FORMAT = 1


def optimize(
    file: flags.File,
    outputs: Annotated[
        list[Path] | None,
        flags.repeatable(
            "--output",
            "-o",
            metavar="PATH",
            text="The best design, as .yaml or .nec; by default NAME.best.yaml here.",
        ),
    ] = None,
    vary: Annotated[
        list[str] | None, flags.repeatable(metavar="NAME=LOW:HIGH", text="A variable and its bounds.")
    ] = None,
    goals: flags.Goals = None,
    solves: Annotated[
        str | None, typer.Option(metavar="COUNT", help="The most designs to try; 3000 by default.")
    ] = None,
    seed: flags.Seed = None,
    changes: flags.Set = None,
    frequency: flags.Frequency = None,
    tolerance: flags.Tolerance = None,
    reference: flags.Reference = None,
    coax: flags.Coax = False,
    workers: flags.Workers = None,
    scheduler: flags.Scheduler = None,
    record: flags.Record = None,
    restart: flags.Restart = False,
    as_json: flags.Json = False,
) -> None:
    """Change a design until it meets its goals.

    The options replace the keys under 'optimize' in the file.
    """
    from mom import output
    from mom.cli import batch, destinations, options
    from mom.cli.layout import Sheet
    from mom.results.words import one_line
    from mom.studies.design import check_design, save_design
    from mom.studies.search import Search
    from mom.studies.workers import workers as open_workers

    job = batch.job_of(file, changes, coax, frequency=frequency, tolerance=tolerance, reference=reference)
    bounds = {name: text.split(":") for name, text in options.assignments("--vary", vary).items()}
    search = Search(job, batch.plan_options(vary=bounds, goals=goals, solves=solves, seed=seed))
    paths = list(dict.fromkeys(outputs or [Path(f"{file.stem}.best.yaml")]))
    for path in paths:
        output.check_problem(path)
        destinations.spare(path, file)

    with (
        batch.recording(
            record or Path(f"{file.stem}.optimize.db"), paths, search.fingerprint, restart
        ) as cases,
        open_workers(workers, scheduler) as team,
        ProgressBar() as bar,
    ):
        bar.begin("Searching")
        values = search.run(cases, team, bar.advance)
        bar.begin("Checking")
        design = {"format": FORMAT, "solves": search.solves, **check_design(search.job, values)}
    design["warnings"] += search.notes + [note for path in paths for note in save_design(job, values, path)]

    sheet = Sheet(job.problem({}).name)
    columns = {"Start": search.start.values(), "Best": values.values()}
    columns |= {
        header: {name: pair[side] for name, pair in search.bounds.items()}.values()
        for side, header in enumerate(("From", "To"))
    }
    sheet.table(
        [
            ("Variable", map(one_line, values)),
            *((header, [f"{value:.6g}" for value in cells]) for header, cells in columns.items()),
        ],
        0,
        "",
    )
    verdict = {True: ", met", False: ", MISSED", None: ""}
    sheet.lines(
        [
            *(
                (one_line(goal["goal"]), f"{goal['worst']:.5g} at worst{verdict[goal['met']]}")
                for goal in design["goals"]
            ),
            ("Designs tried", str(search.solves)),
            (
                "Checked at",
                f"tolerance {design['tolerance']:g}, frequencies {design['frequencies']}, error {design['error']:.0e}",
            ),
        ]
    )
    terminal.conclude(json.dumps(design) + "\n" if as_json else sheet.text(), design["warnings"], paths)
