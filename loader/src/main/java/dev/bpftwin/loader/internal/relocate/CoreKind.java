package dev.bpftwin.loader.internal.relocate;

import dev.bpftwin.loader.internal.model.Failure;

/** The values of {@code enum bpf_core_relo_kind}, in order. */
enum CoreKind {
    FIELD_OFFSET(Subject.FIELD),
    FIELD_SIZE(Subject.FIELD),
    FIELD_EXISTS(Subject.FIELD),
    FIELD_SIGNED(Subject.FIELD),
    FIELD_LEFT_SHIFT(Subject.FIELD),
    FIELD_RIGHT_SHIFT(Subject.FIELD),
    LOCAL_TYPE_ID(Subject.TYPE),
    TARGET_TYPE_ID(Subject.TYPE),
    TYPE_EXISTS(Subject.TYPE),
    TYPE_SIZE(Subject.TYPE),
    ENUMERATOR_EXISTS(Subject.ENUMERATOR),
    ENUMERATOR_VALUE(Subject.ENUMERATOR),
    TYPE_MATCHES(Subject.TYPE);

    /** What a query is about. */
    enum Subject {
        FIELD,
        TYPE,
        ENUMERATOR
    }

    private static final CoreKind[] BY_NUMBER = values();

    final Subject subject;

    CoreKind(Subject subject) {
        this.subject = subject;
    }

    /** Tells whether a query of this kind is about the object alone. */
    static boolean isLocal(int number) {
        return number >= 0 && number < BY_NUMBER.length && BY_NUMBER[number] == LOCAL_TYPE_ID;
    }

    static CoreKind of(int number) {
        if (number < 0 || number >= BY_NUMBER.length) {
            throw Failure.malformed("CO-RE relocations of kind " + number + " are not known");
        }
        return BY_NUMBER[number];
    }
}
