package cli

// SolverRuns, as kubectl prints them, are an input like any other: each gives its
// model or sweep. Its stored result stands in for a solve, unless a flag has
// changed the input or the operator is of another version.

import (
	"bytes"
	"io"
	"slices"

	"lqn.dev/operator/internal/manifest"
	"lqn.dev/operator/internal/runs"
	"lqn.dev/operator/internal/textfile"
)

// readOn reads the rest of a listing of runs, which may be larger than any model.
func readOn(head []byte, rest io.Reader) ([]byte, error) {
	if len(head) <= textfile.MaxBytes || !bytes.Contains(head[:1024], []byte("SolverRun")) {
		return head, nil
	}
	return io.ReadAll(io.MultiReader(bytes.NewReader(head), io.LimitReader(rest, runs.MaxListingBytes)))
}

// add adds a file to the set, whether it has resources or runs.
func (a *app) add(set *manifest.Set, file string, data []byte) error {
	all, err := runs.Read(data)
	if len(all) == 0 && err == nil {
		return set.Add(file, data)
	}
	for _, stored := range all {
		if stored.Outdated {
			a.notef("%s: warning: the latest spec of %s is not solved, so this is an earlier one", file, stored.Subject().Object().GetName())
		}
		for _, r := range stored.Resources() {
			set.Documents = append(set.Documents, &manifest.Document{File: file, Resource: r})
		}
	}
	a.stored = append(a.stored, all...)
	return err
}

// storedFor returns the stored result of a document, or nil if it must be solved.
func (a *app) storedFor(d *manifest.Document) *runs.Stored {
	i := slices.IndexFunc(a.stored, func(stored runs.Stored) bool { return stored.Subject() == d.Resource })
	if i < 0 {
		return nil
	}
	if !a.stored[i].Applies() {
		a.notef("%s: solving %s again, since its run had another input or version", d.File, d.Resource.Object().GetName())
		return nil
	}
	if a.stored[i].Sweep != nil && a.stored[i].Whole {
		a.notef("%s: solving %s again, since its run does not hold every point", d.File, d.Resource.Object().GetName())
		return nil
	}
	return &a.stored[i]
}
