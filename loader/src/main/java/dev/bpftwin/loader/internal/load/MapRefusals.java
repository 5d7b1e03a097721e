package dev.bpftwin.loader.internal.load;

import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.Kernel;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.Verdict;
import dev.bpftwin.loader.internal.convention.MapField;
import dev.bpftwin.loader.internal.convention.PlainMaps;
import dev.bpftwin.loader.internal.model.MapKinds;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the field for which a kernel refused a map. The kernel gives only an errno, so it is asked again: for a plain
 * map of that type, and then for that map with one of the refused map's fields at a time.
 */
final class MapRefusals {
    private final Kernel kernel;
    private final MapCreate refused;
    private final MapCreate plain;

    private MapRefusals(Kernel kernel, MapCreate refused) {
        this.kernel = kernel;
        this.refused = refused;
        MapCreate usual = PlainMaps.of(refused.type());
        MapCreate.Builder same = usual.toBuilder().innerMap(refused.innerMap().orElse(null));
        if (needsTypes(refused)) {
            same.valueSize(refused.valueSize())
                    .btf(refused.btf().orElse(null))
                    .btfKeyTypeId(refused.btfKeyTypeId())
                    .btfValueTypeId(refused.btfValueTypeId());
        }
        plain = same.build();
    }

    /** Returns what is wrong with a definition, as far as the kernel lets on. */
    static Optional<String> explain(Kernel kernel, MapCreate refused, int errno) {
        if (errno == Errno.EPERM || refused.kernelValueTypeId() != 0) {
            return Optional.empty();
        }
        return new MapRefusals(kernel, refused).explain();
    }

    static boolean needsTypes(MapCreate map) {
        return switch (MapKinds.type(map)) {
            case SK_STORAGE, INODE_STORAGE, TASK_STORAGE, CGRP_STORAGE -> true;
            default -> false;
        };
    }

    private Optional<String> explain() {
        if (needsTypes(refused) && (refused.btf().isEmpty() || refused.btfKeyTypeId() == 0)) {
            return Optional.of("key and value need types in BTF");
        }
        if (isRefused(plain)) {
            return Optional.of(
                    refused.innerMap().isPresent()
                            ? "its inner map is of a kind that this kernel does not nest"
                            : needsTypes(refused)
                                    ? "this kernel lacks that type, or refuses the types of its key and value"
                                    : "this kernel lacks that type");
        }
        List<MapField> unusual = Stream.of(MapField.values())
                .filter(field -> field.get(refused) != field.get(plain))
                .toList();
        List<String> wrong = new ArrayList<>();
        for (MapField field : unusual) {
            if (isRefused(field.set(plain, field.get(refused)))) {
                wrong.add(describe(field) + " is refused, where " + field.format(field.get(plain)) + " is taken");
            }
        }
        if (!wrong.isEmpty()) {
            return Optional.of(String.join("; ", wrong));
        }
        if (!isRefused(refused.toBuilder().name("").build())) {
            return Optional.of("the kernel refuses its name");
        }
        return unusual.size() < 2
                ? Optional.empty()
                : Optional.of(
                        String.join(", ", unusual.stream().map(this::describe).toList()) + " do not go together");
    }

    private String describe(MapField field) {
        return field.word() + " " + field.format(field.get(refused));
    }

    private boolean isRefused(MapCreate map) {
        try (Outcome outcome = kernel.createMap(map)) {
            return outcome.verdict() == Verdict.REJECTED;
        }
    }
}
