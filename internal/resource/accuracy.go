package resource

// Accuracy is how far the figures of a method that does not simulate can be trusted.
type Accuracy int

const (
	// Approximate figures are usually within a few percent, and seldom more than a third off.
	Approximate Accuracy = iota
	// Exact figures are those of the model, to the digits that status shows.
	Exact
	// Rough figures come from an approximation that is known to be poor for some
	// feature of this model. They can be many times out, on either side.
	Rough
)
