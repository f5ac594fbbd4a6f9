"""A tab without a browser."""

from ushape import InputError

TABLE = (
    "Task,Time (min),Predecessors,Tool,Station\nA,4,,saw,OP10\nB,9,A,drill,OP20\nC,6,B,saw,OP30\n"
)
AT_TEN = {"cycleTime": "10", "layout": "u"}


class Tab:
    """Asks as the page does, and keeps the latest view."""

    def __init__(self, client):
        self._client, self.project, self.view = client, None, None

    def post(self, route, **request):
        answer = self._client.post(f"api/{route}", **request).raise_for_status()
        if "refused" in answer.headers:
            raise InputError(answer.text)
        return answer

    def ask(self, question, **form):
        return self.post(question, json={"project": self.project, **form}).json()

    def begin(self, table=TABLE, setup=AT_TEN, **choices):
        upload = self.post("upload?name=t.csv", content=table).json()
        self.project = self.ask("begin", **upload, setup=setup, **choices)["key"]
        self.view = self.ask("view")
        return self.view["board"]

    def change(self, action, **form):
        self.view = self.ask("change", action=action, revision=self.view["revision"], **form)
        return self.view["board"]

    def export(self, kind):
        form = {"project": self.project, "revision": self.view["revision"], "kind": kind}
        return self.post("export", json=form).content
