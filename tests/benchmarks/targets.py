"""Prints each figure beside its target, and remembers those that miss."""


class Targets:
    def __init__(self):
        self.missed = []

    def report(self, work, figure, limit, detail="", at_least=False):
        if figure < limit if at_least else figure > limit:
            self.missed.append(work)
        target = f"at {'least' if at_least else 'most'} {limit}"
        print(f"{work}: {figure:.3g} ({target}) {detail}", flush=True)

    def exit_status(self):
        return f"missed: {', '.join(self.missed)}" if self.missed else 0
