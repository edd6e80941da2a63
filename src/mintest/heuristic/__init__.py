"""The paper's method, a file for each step. It calls no engine. Rows are those of a `Separator`."""
