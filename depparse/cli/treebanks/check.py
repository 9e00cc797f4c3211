"""``depparse check``: a treebank's faults and likely slips."""

from typing import Annotated

import typer

from depparse.cli.common import AsJson, Encoding, print_json

_SLIPS_OF_A_KIND = 20


def command(
    files: Annotated[
        list[str] | None,
        typer.Argument(metavar="FILE…", help="CoNLL files or folders. Default: standard input."),
    ] = None,
    every_slip: Annotated[
        bool,
        typer.Option("--all", help=f"List every slip, not {_SLIPS_OF_A_KIND} of each kind a file."),
    ] = False,
    as_json: AsJson = False,
    encoding: Encoding = None,
) -> None:
    """List a treebank's faults and likely slips. The status is 1 if there is a fault."""
    import logging
    from collections import Counter
    from dataclasses import asdict

    from depparse.checks import treebanks
    from depparse.support.text_metrics import visible

    findings = treebanks.check(*(files or ["-"]), encoding=encoding)
    log = logging.getLogger("depparse")
    if as_json:
        print_json([asdict(finding) for finding in findings])
    else:
        seen: Counter[tuple[str | None, str]] = Counter()
        for finding in findings:
            seen[finding.source, finding.kind] += not (finding.is_fault or every_slip)
            if seen[finding.source, finding.kind] <= _SLIPS_OF_A_KIND:
                print(visible(str(finding)), flush=True)
        for (source, kind), count in seen.items():
            if count > _SLIPS_OF_A_KIND:
                log.info(f"{source}: {count:,} slips of the kind {kind!r}; --all lists them all")
    faults = sum(finding.is_fault for finding in findings)
    log.info(f"{_counted(faults, 'fault')}, {_counted(len(findings) - faults, 'likely slip')}")
    log.info("For UD's guidelines, use its validator: `pip install udtools`, then `udvalidate`")
    if faults:
        raise typer.Exit(1)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
