package dev.bpftwin.bridge.internal;

/** The {@code bpf()} commands in use. Each is named as in {@code enum bpf_cmd}, without the prefix. */
enum Command {
    MAP_CREATE(0),
    MAP_UPDATE_ELEM(2),
    PROG_LOAD(5),
    PROG_TEST_RUN(10),
    OBJ_GET_INFO_BY_FD(15),
    BTF_LOAD(18),
    BTF_GET_FD_BY_ID(19),
    MAP_FREEZE(22),
    BTF_GET_NEXT_ID(23);

    final int number;

    Command(int number) {
        this.number = number;
    }
}
