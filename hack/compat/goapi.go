package main

// Exported Go names. apidiff judges their types, but does not follow a type that
// has moved to another package behind an alias: it reports every use as a change.
// Those reports are dropped, and every name, field and method is a fact as well.

import (
	"context"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"lqn.dev/operator/hack/internal/localcluster"
	"lqn.dev/operator/hack/internal/release"
)

const (
	module = "lqn.dev/operator/"
	// exportSuffix ends the name of a package's export data, which lies at its path in the module.
	exportSuffix = ".export"
)

// publicPackages compiles the packages that another module can import, and returns the file of each.
func publicPackages(ctx context.Context, root string) (map[string]string, error) {
	command := exec.CommandContext(ctx, "go", "list", "-export", "-f", "{{if .GoFiles}}{{.ImportPath}} {{.Export}}{{end}}", "./api/...", "./solver/...")
	command.Dir = root
	listing, err := output(command)
	files := map[string]string{}
	for line := range strings.Lines(string(listing)) {
		if path, file, found := strings.Cut(strings.TrimSpace(line), " "); found && !strings.Contains(path+"/", "/internal/") {
			files[path] = file
		}
	}
	return files, err
}

func loadPublic(ctx context.Context, root string) ([]*types.Package, error) {
	files, err := publicPackages(ctx, root)
	if err != nil {
		return nil, err
	}
	var all []*types.Package
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(files[path]) })
	for path := range files {
		pkg, err := compiled.Import(path)
		if err != nil {
			return nil, err
		}
		all = append(all, pkg)
	}
	return all, nil
}

func addGoNames(ctx context.Context, facts release.Facts, root string) error {
	packages, err := loadPublic(ctx, root)
	for _, pkg := range packages {
		addNamesOf(facts, pkg)
	}
	return err
}

func addNamesOf(facts release.Facts, pkg *types.Package) {
	for _, name := range pkg.Scope().Names() {
		if !token.IsExported(name) {
			continue
		}
		qualified := strings.TrimPrefix(pkg.Path(), module) + "." + name
		facts.Addf("go: %s", qualified)
		if declared, isType := pkg.Scope().Lookup(name).(*types.TypeName); isType {
			for _, member := range membersOf(declared.Type()) {
				if member.Exported() {
					facts.Addf("go: %s.%s", qualified, member.Name())
				}
			}
		}
	}
}

// membersOf returns a type's own fields and its methods, less the methods that it has from other modules.
func membersOf(t types.Type) []types.Object {
	var members []types.Object
	if structure, isStruct := t.Underlying().(*types.Struct); isStruct {
		for field := range structure.Fields() {
			members = append(members, field)
		}
	}
	if !types.IsInterface(t) {
		t = types.NewPointer(t)
	}
	for method := range types.NewMethodSet(t).Methods() {
		if from := method.Obj().Pkg(); from != nil && strings.HasPrefix(from.Path(), module) {
			members = append(members, method.Obj())
		}
	}
	return members
}

func apidiff(ctx context.Context, args ...string) (*exec.Cmd, error) {
	tool, err := localcluster.Tool(ctx, "apidiff")
	command := exec.CommandContext(ctx, tool, args...)
	command.Dir = localcluster.Root()
	return command, err
}

func recordGo(ctx context.Context, r release.Record) error {
	files, err := publicPackages(ctx, localcluster.Root())
	if err != nil {
		return err
	}
	for path := range files {
		file := r.Path(release.GoFolder, strings.TrimPrefix(path, module)+exportSuffix)
		if err := os.MkdirAll(filepath.Dir(file), 0o755); err != nil {
			return err
		}
		command, err := apidiff(ctx, "-w", file, path)
		if err != nil {
			return err
		}
		// Export data names the source files, and a record should not name the machine that made it.
		command.Env = append(os.Environ(), "GOFLAGS="+os.Getenv("GOFLAGS")+" -trimpath")
		if _, err := output(command); err != nil {
			return err
		}
	}
	return nil
}

func goBreaks(ctx context.Context, r release.Record) (found []string, err error) {
	packages, err := loadPublic(ctx, localcluster.Root())
	if err != nil {
		return nil, err
	}
	folder, moved := r.Path(release.GoFolder), aliasesIn(packages)
	err = filepath.WalkDir(folder, func(file string, _ os.DirEntry, err error) error {
		path, isExport := strings.CutSuffix(strings.TrimPrefix(filepath.ToSlash(file), filepath.ToSlash(folder)+"/"), exportSuffix)
		if err != nil || !isExport {
			return err
		}
		command, err := apidiff(ctx, "-incompatible", file, module+path)
		if err != nil {
			return err
		}
		report, err := output(command) // It succeeds whatever it finds.
		for line := range strings.Lines(string(report)) {
			if change := strings.Trim(line, "- \n"); !moved.explain(module+path, change) {
				found = append(found, fmt.Sprintf("apidiff: %s: %s", path, change))
			}
		}
		return err
	})
	return found, err
}
