/** Instructions, BTF, the kernel interface and the log parser. */
module dev.bpftwin.core {
    exports dev.bpftwin.btf;
    exports dev.bpftwin.insn;
    exports dev.bpftwin.kernel;
    exports dev.bpftwin.log;
}
