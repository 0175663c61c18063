package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lqn.dev/operator/internal/kinds"
	"lqn.dev/operator/internal/manifest"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/sweep"
	"lqn.dev/operator/internal/textfile"
)

// needFiles accepts one or more arguments.
func needFiles(_ *cobra.Command, files []string) error {
	if len(files) == 0 {
		return usagef("name a FILE, or - for standard input")
	}
	return nil
}

// readFile returns the name to show for a file, and its bytes. It reads just
// past the limit on size, so that decoding refuses a larger file quickly.
func (a *app) readFile(file string) (name string, data []byte, err error) {
	source := a.stdin
	if name = file; file == "-" {
		name = manifest.StandardInput
	} else {
		opened, err := os.Open(file)
		if err != nil {
			return name, nil, pathError(name, err)
		}
		defer func() { _ = opened.Close() }()
		source = opened
	}
	if data, err = io.ReadAll(io.LimitReader(source, textfile.MaxBytes+1)); err == nil {
		data, err = readOn(data, source)
	}
	if err != nil {
		return name, nil, pathError(name, err)
	}
	return name, data, nil
}

func pathError(name string, err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	}
	return fmt.Errorf("cannot read %s: %w", name, err)
}

// read gathers the resources of files. It reports each file or document that is
// at fault, and leaves it out.
func (a *app) read(files []string) *manifest.Set {
	set := &manifest.Set{Kinds: slices.Concat(kinds.All, []resource.Kind{sweep.Kind})}
	for _, file := range files {
		if name, data, err := a.readFile(file); !a.fail(err) {
			a.fail(a.add(set, name, data))
		}
	}
	set.ResolveSources()
	faulty := map[string]bool{}
	set.Documents = slices.DeleteFunc(set.Documents, func(d *manifest.Document) bool {
		failed := a.fail(d.Check())
		if failed && d.Model() != nil {
			faulty[d.Resource.Object().GetName()] = true
		}
		return failed
	})
	for _, d := range modelsOf(set) {
		delete(faulty, d.Resource.Object().GetName())
	}
	// A sweep of a model that is left out goes with it, or it would report that model as missing.
	set.Documents = slices.DeleteFunc(set.Documents, func(d *manifest.Document) bool { return sweepOf(d) != nil && faulty[sweepOf(d).ModelRef().Name] })
	return set
}

// readModels returns the models of files, changed as the flags say. They are
// none only when a failure has been reported, or is returned.
func (a *app) readModels(files []string, flags *modelFlags) ([]*manifest.Document, error) {
	set, err := a.readChanged(files, flags)
	if err != nil {
		return nil, err
	}
	models := modelsOf(set)
	if len(models) == 0 {
		return nil, a.foundNo("model", files)
	}
	return models, nil
}

// readChanged is read, with the models changed as the flags say.
func (a *app) readChanged(files []string, flags *modelFlags) (*manifest.Set, error) {
	changes, err := flags.changes()
	if err != nil {
		return nil, err
	}
	set := a.read(files)
	return set, applyChanges(modelsOf(set), changes)
}

func modelsOf(set *manifest.Set) []*manifest.Document {
	return slices.DeleteFunc(slices.Clone(set.Documents), func(d *manifest.Document) bool { return d.Model() == nil })
}

// foundNo returns the error for files that lack what a command needs, unless their faults already explain it.
func (a *app) foundNo(what string, files []string) error {
	if a.status == exitFailed {
		return nil
	}
	names := slices.Clone(files)
	if i := slices.Index(names, "-"); i >= 0 {
		names[i] = manifest.StandardInput
	}
	return fmt.Errorf("there is no %s in %s", what, strings.Join(names, ", "))
}

// warn reports the warnings in a resource's status.
func (a *app) warn(d *manifest.Document) {
	for _, warning := range d.Resource.Status().Warnings {
		a.notef("%s: warning: %s", d.File, warning)
	}
}
