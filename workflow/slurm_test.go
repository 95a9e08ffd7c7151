//go:build linux

package workflow

import (
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"biview/internal/dev/testenv"
)

// slurmConf is a cluster of one node. It has no authentication, so it listens
// only on the loopback address and lasts only as long as the test.
const slurmConf = `ClusterName=test
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthType=auth/none
CredType=cred/none
SlurmUser=${user}
SlurmdUser=${user}
StateSaveLocation=${dir}
SlurmdSpoolDir=${dir}
SlurmctldPidFile=${dir}/slurmctld.pid
SlurmdPidFile=${dir}/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
KillWait=1
MinJobAge=3600
NodeName=${host} NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000
PartitionName=test Nodes=ALL Default=YES State=UP
`

// startSlurm starts a private cluster, and points Slurm's commands at it.
func startSlurm(t *testing.T) {
	controller, node := testenv.Tool(t, "/usr/sbin/slurmctld"), testenv.Tool(t, "/usr/sbin/slurmd")
	host, err := os.Hostname()
	must(t, err)
	// The daemons bind to whatever the host's name stands for.
	if addresses, _ := net.LookupIP(host); !onlyLoopback(addresses) {
		t.Skipf("%s stands for %v, not 127.0.0.1, so Slurm would listen beyond this machine", host, addresses)
	}
	me, err := user.Current()
	must(t, err)
	dir := t.TempDir()
	host, _, _ = strings.Cut(host, ".")
	values := map[string]string{"host": host, "user": me.Username, "dir": dir, "controllerPort": freePort(t), "nodePort": freePort(t)}
	conf := filepath.Join(dir, "slurm.conf")
	must(t, os.WriteFile(conf, []byte(os.Expand(slurmConf, func(name string) string { return values[name] })), 0o600))
	t.Setenv("SLURM_CONF", conf)
	startDaemon(t, controller)
	startDaemon(t, node)
	await(t, "an idle node", func() bool {
		state, _ := exec.Command("sinfo", "--noheader", "--format=%T").Output()
		return string(state) == "idle\n"
	})
	t.Cleanup(func() {
		run(t, "scancel", "--partition=test")
		await(t, "an empty queue", func() bool { return run(t, "squeue", "--noheader") == "" })
	})
}

func onlyLoopback(addresses []net.IP) bool {
	addresses = slices.DeleteFunc(addresses, func(address net.IP) bool { return address.To4() == nil })
	return len(addresses) == 1 && addresses[0].Equal(net.IPv4(127, 0, 0, 1))
}

func freePort(t *testing.T) string {
	listener, err := net.Listen("tcp4", "127.0.0.1:0")
	must(t, err)
	must(t, listener.Close())
	return strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)
}

func startDaemon(t *testing.T, path string) {
	var log strings.Builder
	daemon := exec.Command(path, "-D")
	daemon.Stdout, daemon.Stderr, daemon.WaitDelay = &log, &log, time.Second
	// It must not outlive even a test that is killed.
	daemon.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	must(t, daemon.Start())
	t.Cleanup(func() {
		_ = daemon.Process.Signal(syscall.SIGTERM)
		_ = daemon.Wait()
		if t.Failed() {
			t.Logf("%s:\n%s", path, &log)
		}
	})
}
