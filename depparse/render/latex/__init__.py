"""Trees as LaTeX: ``tikz-dependency`` for sentences, and ``forest`` for constituents."""
