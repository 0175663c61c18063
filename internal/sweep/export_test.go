package sweep

// SolveForTest serves the tests that import modeltest, which imports this package.
var SolveForTest = solve
