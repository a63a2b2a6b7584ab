"""JupyterLite, as its user works it."""

import io
import zipfile
from pathlib import Path

NOTEBOOK = "jupyterapp.shell.currentWidget.content"


def _expose_the_app(route):
    settings = route.fetch().json()
    settings["jupyter-config-data"]["exposeAppInBrowser"] = True
    route.fulfill(json=settings)


class Lab:
    """One open notebook. Its cells are read from the app, since only those in view are drawn."""

    def __init__(self, page, name):
        self.page = page
        page.context.route("**/lite/jupyter-lite.json", _expose_the_app)
        page.goto(f"lite/lab/index.html?path={name}")
        page.locator(".jp-Notebook .jp-RenderedMarkdown h1").wait_for()
        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.ready")

    @property
    def cells(self):
        return self.page.evaluate(f"{NOTEBOOK}.model.toJSON().cells")

    @property
    def outputs(self):
        return [output for cell in self.cells for output in cell.get("outputs", [])]

    @property
    def errors(self):
        return [f"{out['ename']}: {out['evalue']}" for out in self.outputs if "ename" in out]

    @property
    def text(self):
        parts = [
            out.get("text") or out.get("data", {}).get("text/plain", "") for out in self.outputs
        ]
        return "\n".join("".join(part) for part in parts)

    def upload(self, path):
        with self.page.expect_file_chooser() as chooser:
            self.page.get_by_title("Upload Files").first.click()
        chooser.value.set_files(path)
        self.page.locator(".jp-DirListing-item", has_text=path.name).wait_for()

    def replace(self, old, new):
        ((index, source),) = [
            (index, cell["source"])
            for index, cell in enumerate(self.cells)
            if cell["cell_type"] == "code" and old in cell["source"]
        ]
        edit = f"([i, text]) => {NOTEBOOK}.model.cells.get(i).sharedModel.setSource(text)"
        self.page.evaluate(edit, [index, source.replace(old, new)])

    def set(self, **parameters):
        (cell,) = [c for c in self.cells if "parameters" in c["metadata"].get("tags", [])]
        lines = [f"{name} = {value!r}" for name, value in parameters.items()]
        self.replace(cell["source"], "\n".join([cell["source"], *lines]))

    def run_all(self):
        """Saved outputs are cleared first, so that none can pass for a new one."""
        self.page.evaluate("jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
        self._run("notebook:run-all-cells")

    def run_last_cell(self):
        self.page.evaluate(f"{NOTEBOOK}.activeCellIndex = {len(self.cells) - 1}")
        self._run("notebook:run-cell")

    def _run(self, command):
        start = """command => {
            window.hasRun = false;
            jupyterapp.commands.execute(command).finally(() => hasRun = true);
        }"""
        self.page.evaluate(start, command)
        self.page.wait_for_function("hasRun", timeout=600_000, polling=500)

    def download(self, name):
        self.page.evaluate(f"{NOTEBOOK}.scrollToItem({len(self.cells) - 1})")
        with self.page.expect_download() as download:
            self.page.get_by_role("link", name=f"Download {name}").click()
        assert download.value.suggested_filename == name
        return Path(download.value.path()).read_bytes()

    def unzipped(self, name):
        with zipfile.ZipFile(io.BytesIO(self.download(name))) as archive:
            return {file: archive.read(file) for file in archive.namelist()}
