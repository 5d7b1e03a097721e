package dev.bpftwin.btf;

/** The kinds of type, with their numbers in the format. */
public enum BtfKind {
    VOID(0, 0, 0),
    INT(1, 4, 0),
    PTR(2, 0, 0),
    ARRAY(3, 12, 0),
    STRUCT(4, 0, 12),
    UNION(5, 0, 12),
    ENUM(6, 0, 8),
    FWD(7, 0, 0),
    TYPEDEF(8, 0, 0),
    VOLATILE(9, 0, 0),
    CONST(10, 0, 0),
    RESTRICT(11, 0, 0),
    FUNC(12, 0, 0),
    FUNC_PROTO(13, 0, 8),
    VAR(14, 4, 0),
    DATASEC(15, 0, 12),
    FLOAT(16, 0, 0),
    DECL_TAG(17, 4, 0),
    TYPE_TAG(18, 0, 0),
    ENUM64(19, 0, 12);

    private final int number;
    private final int fixedBytes;
    private final int bytesPerItem;

    BtfKind(int number, int fixedBytes, int bytesPerItem) {
        this.number = number;
        this.fixedBytes = fixedBytes;
        this.bytesPerItem = bytesPerItem;
    }

    /** Returns the value of the {@code BTF_KIND_} constant. */
    public int number() {
        return number;
    }

    /** Returns how many bytes follow the 12 that start a type of this kind with that many items. */
    public int trailingBytes(int items) {
        return fixedBytes + bytesPerItem * items;
    }
}
