// Command schema prints the provider's schema in the form that tfplugindocs reads.
package main

import (
	"flag"
	"fmt"
	"log"
	"strings"

	"terraform-provider-esroles/internal/testing/workspace"
)

func main() {
	providerDir := flag.String("provider", ".build/bin", "folder that holds the provider's binary")
	flag.Parse()
	if err := run(*providerDir); err != nil {
		log.Fatal(err)
	}
}

func run(providerDir string) error {
	w, err := workspace.New(workspace.Source, providerDir)
	if err != nil {
		return err
	}
	defer w.Remove()
	if err := w.Write("main.tf", workspace.Requirements); err != nil {
		return err
	}
	result, err := w.Run("providers", "schema", "-json")
	if err != nil {
		return err
	}
	if result.ExitCode != 0 {
		return fmt.Errorf("the CLI failed:\n%s", result.Output())
	}
	// tfplugindocs looks the provider up by its short name.
	fmt.Print(strings.Replace(result.Stdout, `"`+workspace.Source+`"`, `"esroles"`, 1))
	return nil
}
