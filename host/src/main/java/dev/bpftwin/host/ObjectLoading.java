package dev.bpftwin.host;

import dev.bpftwin.bridge.MapInfo;
import dev.bpftwin.host.internal.Features;
import dev.bpftwin.host.internal.Lifetime;
import dev.bpftwin.host.internal.LoadFailures;
import dev.bpftwin.host.internal.MapShape;
import dev.bpftwin.host.internal.Pins;
import dev.bpftwin.kernel.Descriptor;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.loader.LiveObject;
import dev.bpftwin.loader.LoadException;
import dev.bpftwin.loader.LoadOptions;
import dev.bpftwin.loader.MapSpec;
import dev.bpftwin.loader.ObjectSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One load of an object: what the loader does, and around it the sharing and pinning of maps. */
final class ObjectLoading {
    private static final Path PIN_FOLDER = Path.of("/sys/fs/bpf");

    private final Bpf bpf;
    private final Lifetime lifetime;
    private final ObjectSpec spec;
    private final Pins pins;

    ObjectLoading(Bpf bpf, Lifetime lifetime, ObjectSpec spec) {
        this.bpf = bpf;
        this.lifetime = lifetime;
        this.spec = bpf.linux.isBefore(6, 4) ? spec : withLinkedTables(spec);
        pins = new Pins(bpf.linux, Pins.NO_FOLDER);
    }

    /** Without a link, a struct_ops table would stay registered after this process had died. */
    private static ObjectSpec withLinkedTables(ObjectSpec spec) {
        ObjectSpec linked = spec;
        for (MapSpec map : spec.maps()) {
            MapCreate definition = map.definition();
            if (definition.type() == MapType.STRUCT_OPS.number()) {
                linked = linked.withMap(map.withDefinition(definition.toBuilder()
                        .flags(definition.flags() | MapCreate.LINK)
                        .build()));
            }
        }
        return linked;
    }

    BpfObject load(LoadOptions options, Map<String, BpfMap> sharedMaps) {
        LoadOptions.Builder changed = options.toBuilder();
        if (options.log().level() == 0) {
            // The log is what tells a wrong program from an old kernel.
            changed.log(LogRequest.level(LogRequest.STATISTICS));
        }
        sharedMaps.forEach((name, map) -> {
            MapSpec declared =
                    spec.map(name).orElseThrow(() -> new IllegalArgumentException(spec.name() + " has no map " + name));
            changed.sharedMap(name, adopt(declared, map.lifetime.get(() -> bpf.linux.duplicateMap(map.number))));
        });
        List<String> toPin = new ArrayList<>();
        for (MapSpec map : spec.maps()) {
            if (map.pinned() && map.autocreate() && !sharedMaps.containsKey(map.name())) {
                if (Files.exists(pinPath(map.name()))) {
                    changed.sharedMap(
                            map.name(), adopt(map, pins.get(pinPath(map.name()).toString(), "map")));
                } else {
                    toPin.add(map.name());
                }
            }
        }
        try {
            LiveObject live = bpf.loader.load(spec, changed.build());
            lifetime.onRelease(live::close);
            pinAll(live, toPin);
            return new BpfObject(bpf, lifetime, live);
        } catch (LoadException e) {
            throw LoadFailures.classify(e, spec, new Features(bpf.linux));
        }
    }

    private Descriptor adopt(MapSpec declared, Descriptor existing) {
        lifetime.onRelease(existing::close);
        MapCreate wanted = declared.definition();
        MapInfo found = bpf.linux.kernel().mapInfo(existing);
        if (found.type() != wanted.type()
                || found.keySize() != wanted.keySize()
                || found.valueSize() != wanted.valueSize()) {
            throw new BadProgramException(
                    spec.name() + ": map " + declared.name() + " has "
                            + shape(wanted.type(), wanted.keySize(), wanted.valueSize()) + ", and the existing one "
                            + shape(found.type(), found.keySize(), found.valueSize()),
                    Errno.EINVAL,
                    "",
                    null);
        }
        return existing;
    }

    private static String shape(int type, int key, int value) {
        return "type " + MapShape.typeName(type) + " with keys of " + key + " bytes and values of " + value;
    }

    private void pinAll(LiveObject live, List<String> names) {
        for (int done = 0; done < names.size(); done++) {
            String name = names.get(done);
            try {
                pins.pin(live.map(name).number(), pinPath(name).toString());
            } catch (RuntimeException failure) {
                names.subList(0, done).forEach(pinned -> unpin(pinned, failure));
                throw failure;
            }
        }
    }

    private void unpin(String name, RuntimeException failure) {
        try {
            Files.delete(pinPath(name));
        } catch (IOException e) {
            failure.addSuppressed(e);
        }
    }

    private Path pinPath(String name) {
        if (!name.matches("[\\w$]+")) {
            throw new BadProgramException(
                    spec.name() + ": a map cannot be pinned under the name " + name, Errno.EINVAL, "", null);
        }
        return PIN_FOLDER.resolve(name);
    }
}
