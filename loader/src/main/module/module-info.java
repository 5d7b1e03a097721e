/** ELF objects to specs, and specs to live objects. */
module dev.bpftwin.loader {
    requires transitive dev.bpftwin.core;

    exports dev.bpftwin.loader;
}
