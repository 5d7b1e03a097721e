// Loads an object with cilium/ebpf, and prints each program's level-2 log after a line "=== NAME".
package main

import (
	"fmt"
	"log"
	"os"

	"github.com/cilium/ebpf"
)

func main() {
	spec, err := ebpf.LoadCollectionSpec(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	options := ebpf.CollectionOptions{Programs: ebpf.ProgramOptions{LogLevel: 2, LogSize: 1 << 20}}
	loaded, err := ebpf.NewCollectionWithOptions(spec, options)
	if err != nil {
		log.Fatal(err)
	}
	for name, program := range loaded.Programs {
		fmt.Printf("=== %s\n%s\n", name, program.VerifierLog)
	}
}
