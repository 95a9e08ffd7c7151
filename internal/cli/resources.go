package cli

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
)

// resources are the flags that say how much of the machine to use.
type resources struct {
	threads uint16
	memory  byteSize
}

func (r *resources) addFlags(command *cobra.Command) {
	flags := command.Flags()
	flags.Uint16Var(&r.threads, "threads", 0, "use `N` threads; 0 means one for each core")
	flags.Var(&r.memory, "memory", "keep caches and lists of pairs within `SIZE`, such as 500M or 4G")
	inGroup(flags, resourcesGroup, "threads", "memory")
}

// byteSize is a flag such as 512M or 4GB, in powers of 1024.
type byteSize int64

func (b *byteSize) Type() string { return "SIZE" }

func (b *byteSize) String() string {
	if *b == 0 {
		return ""
	}
	return fmt.Sprintf("%dM", *b>>20)
}

func (b *byteSize) Set(text string) error {
	text = strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	for power, unit := range []string{"K", "M", "G", "T"} {
		if digits, ok := strings.CutSuffix(text, unit); ok {
			count, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
			if size := math.Ldexp(count, 10*(power+1)); err == nil && size >= 1<<20 && size < 1<<60 {
				*b = byteSize(size)
				return nil
			}
		}
	}
	return errors.New("memory must be a size of at least 1M, such as 500M or 4G")
}
