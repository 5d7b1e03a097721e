/** Real kernels. JNA and jnr-ffi are not required here: they are found at run time, on either path. */
@SuppressWarnings("module")
module dev.bpftwin.bridge {
    requires transitive dev.bpftwin.core;

    exports dev.bpftwin.bridge;
    exports dev.bpftwin.bridge.internal to
            dev.bpftwin.host,
            dev.bpftwin.kernels,
            dev.bpftwin.matrix;
    exports dev.bpftwin.bridge.internal.jnr;
}
