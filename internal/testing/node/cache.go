package node

import (
	"context"
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

// The recipe is all that decides what a distribution holds, so that no change to it meets a stale cache.
//
//go:embed artifacts java distribution.go standins.go
var recipe embed.FS

// cached gives the folder of the assembled distribution. It appears whole or not at all.
func (d distribution) cached(ctx context.Context) (string, error) {
	userCache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	digest, err := recipeDigest()
	if err != nil {
		return "", err
	}
	cache := filepath.Join(userCache, "esroles")
	finished := filepath.Join(cache, "elasticsearch-"+d.version+"-"+digest)
	if err := os.MkdirAll(cache, 0o755); err != nil {
		return "", err
	}

	// One lock for all versions: Maven's local repository is not safe for two writers either.
	lock := flock.New(filepath.Join(cache, "lock"))
	if !exists(finished) {
		if _, err := lock.TryLockContext(ctx, 200*time.Millisecond); err != nil {
			return "", err
		}
		defer lock.Close()
	}
	if exists(finished) {
		return finished, nil
	}

	fmt.Fprintf(os.Stderr, "Downloading and assembling Elasticsearch %s, once, into %s.\n", d.version, cache)
	work := filepath.Join(cache, "unfinished")
	if err := os.RemoveAll(work); err != nil { // left by a run that was killed
		return "", err
	}
	if err := os.Mkdir(work, 0o755); err != nil {
		return "", err
	}
	defer os.RemoveAll(work)
	home, err := d.assemble(ctx, work)
	if err != nil {
		return "", err
	}
	return finished, os.Rename(home, finished)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func recipeDigest() (string, error) {
	hash := sha256.New()
	fmt.Fprintln(hash, secrets)
	err := fs.WalkDir(recipe, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := recipe.ReadFile(path)
		fmt.Fprintf(hash, "%s %q\n", path, content)
		return err
	})
	return fmt.Sprintf("%.6x", hash.Sum(nil)), err
}
