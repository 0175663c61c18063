package image

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	v1 "github.com/google/go-containerregistry/pkg/v1"
	"github.com/google/go-containerregistry/pkg/v1/layout"
	"github.com/google/go-containerregistry/pkg/v1/tarball"
	"github.com/google/go-containerregistry/pkg/v1/validate"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// writeArchive saves arm64 and then amd64. Each program is a line of text that
// names it, in a file of the given mode and time.
func writeArchive(t *testing.T, mode os.FileMode, modified time.Time) (archivePath string) {
	t.Helper()
	var images []v1.Image
	for _, architecture := range []string{"arm64", "amd64"} {
		dir := t.TempDir()
		for _, program := range programs {
			must(t, os.WriteFile(filepath.Join(dir, program), []byte(program+" for "+architecture), mode))
			must(t, os.Chtimes(filepath.Join(dir, program), modified, modified))
		}
		image, err := assemble(dir, architecture)
		must(t, err)
		images = append(images, image)
	}
	name, err := ParseName("lqn-operator:1.2.3")
	must(t, err)
	archivePath = filepath.Join(t.TempDir(), "image.tar")
	must(t, Write(archivePath, name, images...))
	return archivePath
}

func read(t *testing.T, path ...string) []byte {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	must(t, err)
	return content
}

func TestEqualProgramsGiveEqualBytes(t *testing.T) {
	if !bytes.Equal(read(t, writeArchive(t, 0o700, time.Unix(1e9, 0))), read(t, writeArchive(t, 0o755, time.Unix(2e9, 0)))) {
		t.Error("the archive depends on its files' modes, times or folder")
	}
}

func TestLayoutHasEveryArchitectureUnderOneName(t *testing.T) {
	dir := t.TempDir()
	must(t, extract(bytes.NewReader(read(t, writeArchive(t, 0o700, time.Now()))), dir))
	if got, want := string(read(t, dir, "oci-layout")), `{"imageLayoutVersion":"1.0.0"}`; got != want {
		t.Errorf("oci-layout holds %s, want %s, without which containerd reads manifest.json", got, want)
	}
	top, err := layout.ImageIndexFromPath(dir)
	must(t, err)
	must(t, validate.Index(top)) // Every blob is there, with its digest and size. kind needs them all.
	names, err := top.IndexManifest()
	must(t, err)
	if len(names.Manifests) != 1 || !strings.HasSuffix(names.Manifests[0].Annotations["io.containerd.image.name"], "/library/lqn-operator:1.2.3") {
		t.Fatalf("index.json lists %+v, want one entry with the name in full", names.Manifests)
	}
	index, err := top.ImageIndex(names.Manifests[0].Digest)
	must(t, err)
	listed, err := index.IndexManifest()
	must(t, err)
	var platforms []string
	for _, descriptor := range listed.Manifests {
		platforms = append(platforms, descriptor.Platform.String())
	}
	if diff := cmp.Diff([]string{"linux/arm64", "linux/amd64"}, platforms); diff != "" {
		t.Errorf("platforms (-want +got):\n%s", diff)
	}
}

func TestClassicStoreGetsTheFirstArchitecture(t *testing.T) {
	archivePath, dir := writeArchive(t, 0o600, time.Now()), filepath.Join(t.TempDir(), "files")
	image, err := tarball.ImageFromPath(archivePath, nil)
	must(t, err)
	must(t, validate.Image(image))
	if want := `"RepoTags":["lqn-operator:1.2.3"]`; bytes.Count(read(t, archivePath), []byte(want)) != 1 {
		t.Errorf("the archive does not have %s exactly once", want)
	}

	_, err = Unpack(archivePath, dir)
	must(t, err)
	info, err := os.Stat(filepath.Join(dir, "worker"))
	must(t, err)
	if got := string(read(t, dir, "worker")); got != "worker for arm64" || info.Mode() != 0o755 {
		t.Errorf("/worker is %q with the mode %v, want that for arm64, which anyone may run", got, info.Mode())
	}
}

func TestBadNamesAreRefused(t *testing.T) {
	for name, want := range map[string]string{
		"lqn-operator":   "must end in a tag",
		"team/Lqn:1":     "lowercase",
		"lqn operator:1": "invalid reference",
		"lqn-operator:1@sha256:" + strings.Repeat("ab", 32): "must end in a tag",
	} {
		if _, err := ParseName(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got the error %v, want %q in it", name, err, want)
		}
	}
}
