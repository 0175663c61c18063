//go:build unix

package main

// allowance bounds a model's errors, in percent, as score defines them. A model
// with no closed workload has no error in throughput.
type allowance struct{ throughput, response float64 }

// leastAllowance is below the noise of every reference, so a smaller error means nothing.
const leastAllowance = 0.1

// meanAllowance is a tenth above the analytic method's mean errors over the models.
var meanAllowance = allowance{0.96, 3.18}

// analyticAllowances are a quarter above the analytic method's errors. They say
// how wrong it is known to be; what is right comes from the references alone.
var analyticAllowances = map[string]allowance{
	"svc002": {1.21, 6.28},
	"svc004": {3.75, 7.49},
	"svc005": {3.14, 5.11},
	"svc006": {0, 6.54},
	"svc009": {0, 25.07},
	"svc010": {0.21, 0.6},
	"svc013": {0.85, 3.7},
	"svc016": {0, 4.32},
	"svc017": {2.5, 4.61},
	"svc019": {0, 0.81},
	"svc020": {0.1, 1.14},
	"svc021": {0.1, 0.1},
	"svc022": {0.56, 0.72},
	"svc024": {0, 0.99},
	"svc025": {0, 2.13},
	"svc026": {0.66, 1.95},
	"svc028": {1.94, 6.67},
	"svc032": {0.9, 2.52},
	"svc033": {0.19, 10.48},
	"svc036": {1.08, 2.73},
	"svc040": {1.22, 6.86},
	"svc042": {0.17, 0.26},
	"svc043": {0.91, 2.3},
	"svc045": {2.26, 3.65},
	"svc047": {0.68, 3.53},
	"svc049": {0, 2.85},
	"svc051": {0.32, 0.33},
	"svc052": {0.13, 0.25},
	"svc053": {0, 1.93},
	"svc055": {0.93, 2.76},
	"svc056": {0, 0.26},
	"svc057": {0, 2.01},
	"svc058": {0.17, 3.33},
	"svc064": {0, 3.9},
	"svc067": {1.06, 3.02},
	"svc068": {0.12, 0.35},
	"svc070": {2.12, 4.24},
	"svc073": {2.46, 6.23},
	"svc074": {2.02, 12.66},
	"svc075": {1.24, 1.89},
	"svc077": {2.03, 3.02},
	"svc078": {2.44, 6.75},
	"svc079": {0.39, 0.73},
	"svc085": {0.29, 0.38},
	"svc086": {0.27, 1.71},
	"svc088": {0.9, 2.04},
	"svc089": {0.14, 1.05},
	"svc090": {0, 1.51},
}

// exactModels are those whose Markov chain has at most exactStates states.
var exactModels = []string{"svc006", "svc021", "svc036", "svc047"}

const exactStates = "20000"
