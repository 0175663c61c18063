// Package image makes the operator's container image with no container engine.
// It has the files and the settings that the Dockerfile gives, and a test in
// hack/e2e/install holds the two together.
package image

import (
	"archive/tar"
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	v1 "github.com/google/go-containerregistry/pkg/v1"
	"github.com/google/go-containerregistry/pkg/v1/empty"
	"github.com/google/go-containerregistry/pkg/v1/mutate"
	"github.com/google/go-containerregistry/pkg/v1/tarball"
	"github.com/google/go-containerregistry/pkg/v1/types"

	"lqn.dev/operator/internal/version"
)

// Repository is the image's name in every installer, unless the user gives another.
const Repository = "lqn-operator"

// DefaultName is Repository with the checkout's version for its tag.
func DefaultName() string { return Repository + ":" + version.Version }

// programs are the image's only files.
var programs = []string{"manager", "worker"}

var settings = v1.Config{
	User:       "65532:65532",
	Entrypoint: []string{"/manager"},
	// Docker gives these two to an image whose Dockerfile does not set them.
	Env:        []string{"PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"},
	WorkingDir: "/",
}

// epoch is every time in an archive, so that equal programs give equal bytes.
var epoch = time.Unix(0, 0).UTC()

// Build compiles the checkout at root for Linux on one of Go's architectures,
// and returns the image. The programs stay in bin/image, where a later build
// finds them up to date.
func Build(ctx context.Context, root, architecture string) (v1.Image, error) {
	dir := filepath.Join(root, "bin", "image", architecture)
	// The Dockerfile's build sees no git folder, and so stamps no commit either.
	args := []string{"build", "-buildvcs=false", "-ldflags=-s -w", "-o", dir + string(filepath.Separator)}
	for _, program := range programs {
		args = append(args, "./cmd/"+program)
	}
	command := exec.CommandContext(ctx, "go", args...)
	command.Dir = root
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS=linux", "GOARCH="+architecture)
	if output, err := command.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("compile for linux/%s: %w\n%s", architecture, err, output)
	}
	return assemble(dir, architecture)
}

// assemble makes an image of one layer from the programs in dir.
func assemble(dir, architecture string) (v1.Image, error) {
	var files []file
	for _, program := range programs {
		content, err := os.ReadFile(filepath.Join(dir, program))
		if err != nil {
			return nil, err
		}
		files = append(files, file{program, content})
	}
	var packed bytes.Buffer
	if err := pack(&packed, files, 0o755); err != nil {
		return nil, err
	}
	open := func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(packed.Bytes())), nil }
	layer, err := tarball.LayerFromOpener(open, tarball.WithMediaType(types.OCILayer), tarball.WithCompressedCaching)
	if err != nil {
		return nil, err
	}
	scratch := mutate.ConfigMediaType(mutate.MediaType(empty.Image, types.OCIManifestSchema1), types.OCIConfigJSON)
	configured, err := mutate.ConfigFile(scratch, &v1.ConfigFile{
		OS:           "linux",
		Architecture: architecture,
		Created:      v1.Time{Time: epoch},
		Config:       settings,
		RootFS:       v1.RootFS{Type: "layers"},
	})
	if err != nil {
		return nil, err
	}
	return mutate.Append(configured, mutate.Addendum{Layer: layer, History: v1.History{Created: v1.Time{Time: epoch}, CreatedBy: "make image"}})
}

type file struct {
	name    string
	content []byte
}

// pack writes a tar archive whose files belong to root.
func pack(w io.Writer, files []file, mode int64) error {
	archive := tar.NewWriter(w)
	for _, f := range files {
		if err := archive.WriteHeader(&tar.Header{Name: f.name, Size: int64(len(f.content)), Mode: mode, ModTime: epoch}); err != nil {
			return err
		}
		if _, err := archive.Write(f.content); err != nil {
			return err
		}
	}
	return archive.Close()
}
