"""pivotplan studio"""

from pivotplan.cli.app import Parser
from pivotplan.cli.output import report
from pivotplan.errors import InputError


def declare(parser: Parser) -> None:
    parser.add_argument("--port", type=int, metavar="N", help="The port on 127.0.0.1; 0 takes any free one.")
    parser.flag("--no-browser", "Only print the address.")


def run(port: int | None, no_browser: bool, as_json: bool) -> None:
    """Draw shapes, plan and move modules in the browser.

    The page is served to this machine alone, until Ctrl+C. The browser keeps the
    work, apart for each port.
    """
    if port is not None and not 0 <= port <= 65535:
        raise InputError(f"the port is {port}; it must be from 0 to 65535")
    import webbrowser
    from threading import Thread

    from pivotplan.studio.server import serve

    def announce(url: str) -> None:
        report({"url": url}, f"The studio is at {url} (Ctrl+C stops it).", as_json)
        if not no_browser:  # some browsers' launchers return only when the window closes
            Thread(target=webbrowser.open, args=[url], daemon=True).start()

    serve(port, announce)
