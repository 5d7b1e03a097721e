package dev.bpftwin.verifier.internal.btf;

import static dev.bpftwin.verifier.internal.btf.FieldSearch.require;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.ModuleBtf;
import dev.bpftwin.verifier.internal.btf.FieldSearch.Declaration;
import dev.bpftwin.verifier.internal.btf.FieldSearch.Found;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.profile.Undecided;
import dev.bpftwin.verifier.internal.type.TypeRef;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a kptr points to, and what a list or tree holds. Predicts {@code btf_parse_kptr} and
 * {@code btf_parse_graph_root}.
 */
final class FieldTargets {
    private static final String CONTAINS = "contains:";

    /** The kernel structs that a map may hold a reference to, on kernels that have the function to release one. */
    private static final Map<String, String> RELEASED_BY = Map.of(
            "task_struct",
            "bpf_task_release",
            "cgroup",
            "bpf_cgroup_release",
            "bpf_cpumask",
            "bpf_cpumask_release",
            "bpf_crypto_ctx",
            "bpf_crypto_ctx_release",
            "sk_buff",
            "bpf_kfree_skb",
            "bpf_ksock",
            "bpf_ksock_release",
            "prog_test_ref_kfunc",
            "bpf_kfunc_call_test_release",
            "prog_test_member",
            "bpf_kfunc_call_memb_release");

    private final Profile profile;
    private final Btf btf;
    private @Nullable Map<Declaration, List<String>> contentTags;

    FieldTargets(Profile profile, Btf btf) {
        this.profile = profile;
        this.btf = btf;
    }

    /** Reads the tag {@code contains:STRUCT:MEMBER} of a list or tree. */
    Found root(FieldKind kind, long offset, Declaration declaration) {
        List<String> tags = contentTags().getOrDefault(declaration, List.of());
        require(tags.size() == 1 && tags.get(0).contains(":"), Errno.EINVAL);
        String[] parts = tags.get(0).split(":", 2);
        OptionalInt held = btf.find(parts[0], BtfKind.STRUCT);
        require(held.isPresent(), Errno.ENOENT);
        require(!parts[1].isEmpty(), Errno.EINVAL);
        return new Found(kind, offset, held.getAsInt(), parts[1]);
    }

    SpecialField resolve(Found field) {
        int offset = (int) field.offset();
        if (field.kind().isGraphRoot()) {
            return new SpecialField(field.kind(), offset, new TypeRef(btf, field.target(), false), nodeOffset(field));
        }
        return new SpecialField(field.kind(), offset, field.target() == 0 ? null : pointee(field), 0);
    }

    private int nodeOffset(Found root) {
        FieldKind node = root.kind() == FieldKind.LIST_HEAD ? FieldKind.LIST_NODE : FieldKind.RB_NODE;
        List<BtfType.Member> links = btf.composite(root.target()).orElseThrow().members().stream()
                .filter(member -> member.name().equals(root.node()))
                .toList();
        require(!links.isEmpty(), Errno.ENOENT);
        BtfType.Member link = links.get(0);
        BtfType type = btf.type(link.type());
        boolean isNode = type.kind() == BtfKind.STRUCT && type.name().equals(node.logName());
        require(links.size() == 1 && isNode && link.bitOffset() % (node.alignment() * Byte.SIZE) == 0, Errno.EINVAL);
        return link.bitOffset() >>> 3;
    }

    /** A struct of the kernel's with the same name takes the place of the program's own. */
    private TypeRef pointee(Found pointer) {
        String name = btf.type(pointer.target()).name();
        boolean referenced = pointer.kind() == FieldKind.REFERENCED_KPTR;
        Optional<Btf> types = profile.kernelTypes();
        require(types.isPresent(), Errno.EINVAL);
        Btf kernel = types.orElseThrow();
        OptionalInt id = kernel.find(name, BtfKind.STRUCT);
        if (id.isPresent()) {
            String release = RELEASED_BY.get(name);
            require(
                    !referenced
                            || (release != null
                                    && kernel.find(release, BtfKind.FUNC).isPresent()),
                    Errno.ENOENT);
            return new TypeRef(kernel, id.getAsInt(), true);
        }
        for (ModuleBtf module : profile.facts().modules()) {
            OptionalInt inModule = module.btf().find(name, BtfKind.STRUCT);
            if (inModule.isPresent()) {
                if (referenced) {
                    throw new Undecided("whether module " + module.name() + " can release a struct " + name);
                }
                return new TypeRef(module.btf(), inModule.getAsInt(), true);
            }
        }
        require(profile.has(Behaviour.LOCAL_KPTRS), Errno.ENOENT);
        return new TypeRef(btf, pointer.target(), false);
    }

    private Map<Declaration, List<String>> contentTags() {
        Map<Declaration, List<String>> tags = contentTags;
        if (tags == null) {
            tags = new HashMap<>();
            for (int id = 1; id < btf.typeCount(); id++) {
                if (btf.kind(id) == BtfKind.DECL_TAG
                        && btf.type(id) instanceof BtfType.DeclTag tag
                        && tag.name().startsWith(CONTAINS)) {
                    tags.computeIfAbsent(new Declaration(tag.target(), tag.component()), unused -> new ArrayList<>())
                            .add(tag.name().substring(CONTAINS.length()));
                }
            }
            contentTags = tags;
        }
        return tags;
    }
}
