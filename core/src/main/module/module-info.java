/** Instructions, BTF, the kernel interface and the log parser. */
@SuppressWarnings("module")
module dev.bpftwin.core {
    exports dev.bpftwin.btf;
    exports dev.bpftwin.insn;
    exports dev.bpftwin.kernel;
    exports dev.bpftwin.log;
    exports dev.bpftwin.text;
    exports dev.bpftwin.text.internal to
            dev.bpftwin.explain,
            dev.bpftwin.loader,
            dev.bpftwin.matrix;
}
