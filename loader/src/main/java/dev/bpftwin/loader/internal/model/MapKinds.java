package dev.bpftwin.loader.internal.model;

import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import java.util.Locale;

/** The families of map types that the loader treats alike. */
public final class MapKinds {
    private MapKinds() {}

    /** Returns {@link MapType#UNSPEC} for a number that is newer than this library. */
    public static MapType type(MapCreate map) {
        return MapType.of(map.type()).orElse(MapType.UNSPEC);
    }

    public static String typeName(MapCreate map) {
        return MapType.of(map.type())
                .map(known -> known.name().toLowerCase(Locale.ROOT))
                .orElse("type " + map.type());
    }

    public static boolean holdsMaps(MapCreate map) {
        return type(map) == MapType.ARRAY_OF_MAPS || type(map) == MapType.HASH_OF_MAPS;
    }

    public static boolean holdsPrograms(MapCreate map) {
        return type(map) == MapType.PROG_ARRAY;
    }

    public static boolean isRing(MapCreate map) {
        return type(map) == MapType.RINGBUF || type(map) == MapType.USER_RINGBUF;
    }
}
