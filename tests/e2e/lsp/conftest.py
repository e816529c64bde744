from dataclasses import dataclass
from pathlib import Path

import pytest
from lsp_client import StdioClient, apply_edits, position


@pytest.fixture
def launch(delprop):
    """Starts servers, and stops them after the test."""
    clients = []

    def start(*flags):
        clients.append(StdioClient(delprop.binary, *flags))
        return clients[-1]

    yield start
    for client in clients:
        client.stop()


@dataclass
class Buffer:
    client: StdioClient
    folder: Path
    uri: str
    text: str
    cursor: dict
    diagnostics: list

    def ask(self, feature, **params):
        return self.client.ask(feature, self.uri, **params)

    def at_cursor(self, feature, **params):
        return self.ask(feature, position=self.cursor, **params)

    def command(self, name, **argument):
        return self.client.command(name, self.uri, **argument)

    def actions(self, **context):
        selection = {"start": self.cursor, "end": self.cursor}
        return self.ask("codeAction", range=selection, context={"diagnostics": [], **context})

    def after(self, workspace_edit):
        return apply_edits(self.text, workspace_edit["changes"][self.uri])


@pytest.fixture
def edit(launch, files):
    """Opens an unsaved query file beside the given files, in a new server. A ^ marks the cursor."""

    def open_buffer(marked, data=None, capabilities=None, name="q.dl", **options):
        folder = files({name: "", **(data or {})})
        text = marked.replace("^", "")
        client = launch()
        client.initialize(capabilities, rootUri=folder.as_uri(), initializationOptions=options)
        uri = (folder / name).as_uri()
        return Buffer(
            client, folder, uri, text, position(text, max(0, marked.find("^"))), client.open(uri, text)
        )

    return open_buffer
