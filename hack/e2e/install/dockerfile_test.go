//go:build e2e

// This file follows the Dockerfile with no container engine. A stage is a
// folder, COPY copies into it, and RUN is this machine's shell and Go.

package install

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"lqn.dev/operator/hack/internal/localcluster"
)

// stage is what one FROM and the instructions after it have made.
type stage struct {
	root, workDir string
	base, user    string
	entrypoint    []string
	variables     []string
}

// builder holds the stages of one build, by name.
type builder struct {
	arch    string
	stages  map[string]*stage
	current *stage
}

// buildImage returns the Dockerfile's last stage.
func buildImage(arch string) (*stage, error) {
	text, err := os.ReadFile(filepath.Join(localcluster.Root(), "Dockerfile"))
	if err != nil {
		return nil, err
	}
	b := builder{arch: arch, stages: map[string]*stage{"": {root: localcluster.Root()}}}
	for line := range strings.Lines(strings.ReplaceAll(string(text), "\\\n", "")) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		if err := b.follow(line); err != nil {
			return nil, fmt.Errorf("%s: %w", line, err)
		}
	}
	return b.current, nil
}

func (b *builder) follow(line string) (err error) {
	instruction, rest, _ := strings.Cut(line, " ")
	s := b.current
	switch instruction {
	case "FROM":
		return b.from(strings.Fields(rest))
	case "COPY":
		return b.copy(strings.Fields(rest))
	case "WORKDIR":
		s.workDir = rest
		return os.MkdirAll(s.resolve("."), 0o755)
	case "ARG":
		s.variables = append(s.variables, rest+"="+map[string]string{"TARGETOS": "linux", "TARGETARCH": b.arch}[rest])
	case "RUN":
		_, err = try(s.resolve("."), s.variables, "sh", "-c", rest)
	case "USER":
		s.user = rest
	case "ENTRYPOINT":
		return json.Unmarshal([]byte(rest), &s.entrypoint)
	default:
		return fmt.Errorf("the test does not know %s", instruction)
	}
	return err
}

// from takes [--platform=P] BASE [AS NAME].
func (b *builder) from(words []string) error {
	words = slices.DeleteFunc(words, func(word string) bool { return strings.HasPrefix(word, "--platform=") })
	root, err := os.MkdirTemp(scratch, "stage-")
	b.current = &stage{root: root, base: words[0]}
	b.stages[words[len(words)-1]] = b.current
	return err
}

// copy takes [--from=STAGE] SOURCE... TARGET. It copies a folder's contents, and a file into the target folder.
func (b *builder) copy(words []string) error {
	from := b.stages[""]
	if name, found := strings.CutPrefix(words[0], "--from="); found {
		if from, words = b.stages[name], words[1:]; from == nil {
			return fmt.Errorf("there is no stage %s", name)
		}
	}
	target := b.current.resolve(words[len(words)-1])
	for _, source := range words[:len(words)-1] {
		source = filepath.Join(from.root, source)
		if info, err := os.Stat(source); err == nil && info.IsDir() {
			source += "/."
		}
		if _, err := try("", nil, "cp", "-R", source, target); err != nil {
			return err
		}
	}
	return nil
}

// resolve gives the place on this machine of a path in the stage.
func (s *stage) resolve(name string) string {
	if !path.IsAbs(name) {
		name = path.Join(cmp.Or(s.workDir, "/"), name)
	}
	return filepath.Join(s.root, name)
}
