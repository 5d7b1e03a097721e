package dev.bpftwin.kernel;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The fields of {@code BPF_MAP_CREATE}, and its flags. */
public final class MapCreate {
    public static final int NO_PREALLOC = 1 << 0;
    public static final int NO_COMMON_LRU = 1 << 1;
    public static final int NUMA_NODE = 1 << 2;
    public static final int RDONLY = 1 << 3;
    public static final int WRONLY = 1 << 4;
    public static final int STACK_BUILD_ID = 1 << 5;
    public static final int ZERO_SEED = 1 << 6;
    public static final int RDONLY_PROG = 1 << 7;
    public static final int WRONLY_PROG = 1 << 8;
    public static final int CLONE = 1 << 9;
    public static final int MMAPABLE = 1 << 10;
    public static final int PRESERVE_ELEMS = 1 << 11;
    public static final int INNER_MAP = 1 << 12;
    public static final int LINK = 1 << 13;
    public static final int PATH_FD = 1 << 14;
    public static final int VTYPE_BTF_OBJ_FD = 1 << 15;
    public static final int TOKEN_FD = 1 << 16;
    public static final int SEGV_ON_FAULT = 1 << 17;
    public static final int NO_USER_CONV = 1 << 18;

    /** A full ring buffer overwrites its oldest records. */
    public static final int RB_OVERWRITE = 1 << 19;

    private final int type;
    private final String name;
    private final int keySize;
    private final int valueSize;
    private final int maxEntries;
    private final int flags;
    private final int numaNode;
    private final long extra;
    private final @Nullable Descriptor innerMap;
    private final @Nullable Descriptor btf;
    private final int btfKeyTypeId;
    private final int btfValueTypeId;
    private final int kernelValueTypeId;
    private final @Nullable Descriptor kernelValueBtf;

    private MapCreate(Builder builder) {
        type = builder.type;
        name = builder.name;
        keySize = builder.keySize;
        valueSize = builder.valueSize;
        maxEntries = builder.maxEntries;
        flags = builder.flags;
        numaNode = builder.numaNode;
        extra = builder.extra;
        innerMap = builder.innerMap;
        btf = builder.btf;
        btfKeyTypeId = builder.btfKeyTypeId;
        btfValueTypeId = builder.btfValueTypeId;
        kernelValueTypeId = builder.kernelValueTypeId;
        kernelValueBtf = builder.kernelValueBtf;
    }

    /** Starts a request. */
    public static Builder builder(int type) {
        return new Builder(type);
    }

    /** Starts a request that is like this one. */
    public Builder toBuilder() {
        return new Builder(type)
                .name(name)
                .keySize(keySize)
                .valueSize(valueSize)
                .maxEntries(maxEntries)
                .flags(flags)
                .numaNode(numaNode)
                .extra(extra)
                .innerMap(innerMap)
                .btf(btf)
                .btfKeyTypeId(btfKeyTypeId)
                .btfValueTypeId(btfValueTypeId)
                .kernelValueTypeId(kernelValueTypeId)
                .kernelValueBtf(kernelValueBtf);
    }

    /** Returns the number of a {@link MapType}; an object may name one that is newer than this library. */
    public int type() {
        return type;
    }

    /** Returns the name, of which the kernel gets the first 15 bytes. */
    public String name() {
        return name;
    }

    /** Returns the size of a key in bytes. */
    public int keySize() {
        return keySize;
    }

    /** Returns the size of a value in bytes. */
    public int valueSize() {
        return valueSize;
    }

    /** Returns the capacity. */
    public int maxEntries() {
        return maxEntries;
    }

    /** Returns the flags. */
    public int flags() {
        return flags;
    }

    /** Returns the node for {@link #NUMA_NODE}. */
    public int numaNode() {
        return numaNode;
    }

    /** Returns {@code map_extra}, whose meaning depends on the map's type. */
    public long extra() {
        return extra;
    }

    /** Returns the template of the maps that this one holds. */
    public Optional<Descriptor> innerMap() {
        return Optional.ofNullable(innerMap);
    }

    /** Returns the types of the key and the value. */
    public Optional<Descriptor> btf() {
        return Optional.ofNullable(btf);
    }

    /** Returns the key's type in {@link #btf}. */
    public int btfKeyTypeId() {
        return btfKeyTypeId;
    }

    /** Returns the value's type in {@link #btf}. */
    public int btfValueTypeId() {
        return btfValueTypeId;
    }

    /** Returns the value's type in the kernel's BTF, for struct_ops. */
    public int kernelValueTypeId() {
        return kernelValueTypeId;
    }

    /** Returns the module BTF that {@link #kernelValueTypeId} is in, if not the kernel's. */
    public Optional<Descriptor> kernelValueBtf() {
        return Optional.ofNullable(kernelValueBtf);
    }

    /** Collects the fields of a request; each method sets what {@link MapCreate} returns under its name. */
    public static final class Builder {
        private int type;
        private String name = "";
        private int keySize;
        private int valueSize;
        private int maxEntries;
        private int flags;
        private int numaNode;
        private long extra;
        private @Nullable Descriptor innerMap;
        private @Nullable Descriptor btf;
        private int btfKeyTypeId;
        private int btfValueTypeId;
        private int kernelValueTypeId;
        private @Nullable Descriptor kernelValueBtf;

        private Builder(int type) {
            this.type = type;
        }

        public Builder type(int type) {
            this.type = type;
            return this;
        }

        public Builder name(String name) {
            this.name = name;
            return this;
        }

        public Builder keySize(int keySize) {
            this.keySize = keySize;
            return this;
        }

        public Builder valueSize(int valueSize) {
            this.valueSize = valueSize;
            return this;
        }

        public Builder maxEntries(int maxEntries) {
            this.maxEntries = maxEntries;
            return this;
        }

        public Builder flags(int flags) {
            this.flags = flags;
            return this;
        }

        public Builder numaNode(int numaNode) {
            this.numaNode = numaNode;
            return this;
        }

        public Builder extra(long extra) {
            this.extra = extra;
            return this;
        }

        public Builder innerMap(@Nullable Descriptor innerMap) {
            this.innerMap = innerMap;
            return this;
        }

        public Builder btf(@Nullable Descriptor btf) {
            this.btf = btf;
            return this;
        }

        public Builder btfKeyTypeId(int btfKeyTypeId) {
            this.btfKeyTypeId = btfKeyTypeId;
            return this;
        }

        public Builder btfValueTypeId(int btfValueTypeId) {
            this.btfValueTypeId = btfValueTypeId;
            return this;
        }

        public Builder kernelValueTypeId(int kernelValueTypeId) {
            this.kernelValueTypeId = kernelValueTypeId;
            return this;
        }

        public Builder kernelValueBtf(@Nullable Descriptor kernelValueBtf) {
            this.kernelValueBtf = kernelValueBtf;
            return this;
        }

        public MapCreate build() {
            return new MapCreate(this);
        }
    }
}
