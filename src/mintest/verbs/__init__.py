"""A file for each public function. Each imports compiled code and solvers only when called, for a quick start."""
