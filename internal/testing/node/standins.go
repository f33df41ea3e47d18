package node

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// Each is a class in java/common, and a module. They are two because a module has one script engine at most.
var standIns = []string{"MissingModules", "RoleNameScript"}

// Mustache reads its parameters by reflection.
const standInPolicy = `grant {
  permission java.lang.RuntimePermission "accessDeclaredMembers";
  permission java.lang.RuntimePermission "getClassLoader";
};`

func (d distribution) addStandIns(ctx context.Context, home, work string) error {
	if err := d.compileStandIns(ctx, home, work); err != nil {
		return err
	}
	classes := filepath.Join(work, "classes")
	if !hasTestDistribution(d.version) {
		launcher := filepath.Join(home, "launcher")
		if err := errors.Join(
			os.Mkdir(launcher, 0o755),
			os.Rename(filepath.Join(classes, "Launcher.class"), filepath.Join(launcher, "Launcher.class")),
		); err != nil {
			return err
		}
	}
	for _, class := range standIns {
		jar, err := jarOf(classes, class)
		if err == nil {
			err = d.addModule(filepath.Join(home, "modules", class), class, jar)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// jarOf has all the classes. The server refuses a feature that two modules declare.
func jarOf(classes, module string) ([]byte, error) {
	var jar bytes.Buffer
	archive := zip.NewWriter(&jar)
	if module == "MissingModules" {
		services, err := archive.Create("META-INF/services/org.elasticsearch.features.FeatureSpecification")
		if err == nil {
			_, err = services.Write([]byte("MissingModules$Features\n"))
		}
		if err != nil {
			return nil, err
		}
	}
	err := errors.Join(archive.AddFS(os.DirFS(classes)), archive.Close())
	return jar.Bytes(), err
}

func (d distribution) compileStandIns(ctx context.Context, home, work string) error {
	if err := os.CopyFS(work, recipe); err != nil {
		return err
	}
	major, _, _ := strings.Cut(d.version, ".")
	common, _ := fs.Glob(recipe, "java/common/*.java")
	specific, _ := fs.Glob(recipe, "java/"+major+"/*.java")
	oldestJava, _ := javaRange(d.version)
	javac := exec.CommandContext(ctx, d.jdk.tool("javac"), "-J-XX:TieredStopAtLevel=1", "-nowarn", "-proc:none",
		"--release", strconv.Itoa(oldestJava), "-d", "classes",
		"-cp", home+"/lib/*:"+home+"/modules/MissingModules/*")
	javac.Args = append(append(javac.Args, common...), specific...)
	javac.Dir = work
	return run(javac)
}

func (d distribution) addModule(folder, class string, jar []byte) error {
	return errors.Join(
		os.MkdirAll(folder, 0o755),
		os.WriteFile(filepath.Join(folder, "stand-ins.jar"), jar, 0o644),
		writeLines(filepath.Join(folder, "plugin-security.policy"), standInPolicy),
		writeLines(filepath.Join(folder, "plugin-descriptor.properties"),
			"name="+class, "classname="+class, "description=A stand-in", "version=1",
			"java.version=17", "elasticsearch.version="+d.version),
	)
}
