package dev.bpftwin.verifier.internal.btf;

import dev.bpftwin.btf.Btf;
import dev.bpftwin.btf.BtfKind;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Profile;
import java.util.HashSet;
import java.util.Set;

/** The type tags that count for a pointer. Predicts {@code btf_type_tag_walk}. */
public final class TypeTags {
    private TypeTags() {}

    /** Returns the names of the tags. Older kernels see only one, which must stand right behind the pointer. */
    public static Set<String> of(Profile profile, Btf btf, BtfType.Pointer pointer) {
        Set<String> tags = Set.of();
        boolean first = true;
        for (int id = pointer.target(); btf.type(id) instanceof BtfType.Modifier link; id = link.target()) {
            if (link.kind() == BtfKind.TYPE_TAG
                    && !(link.attribute() && profile.has(Behaviour.ATTRIBUTE_TAGS))
                    && (first || profile.has(Behaviour.TYPE_TAGS_ANYWHERE))) {
                tags = new HashSet<>(tags);
                tags.add(link.name());
            }
            first = false;
        }
        return tags;
    }
}
