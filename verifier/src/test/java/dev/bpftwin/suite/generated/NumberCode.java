package dev.bpftwin.suite.generated;

/** Writes arithmetic and comparisons. */
final class NumberCode {
    private final Draft draft;
    private final Dice dice;

    NumberCode(Draft draft) {
        this.draft = draft;
        dice = draft.dice;
    }

    private String width() {
        return dice.percent(40) ? "w" : "r";
    }

    void assign() {
        int source = draft.number();
        int target = draft.target();
        String width = width();
        switch (dice.below(draft.dialect.recent() ? 8 : 7)) {
            case 0, 1 -> draft.emit("%s%d = %d", width, target, dice.immediate());
            case 2 -> draft.emit("r%d = %d ll", target, dice.constant());
            case 7 -> {
                String part = width.equals("w") ? dice.oneOf("s8", "s16") : dice.oneOf("s8", "s16", "s32");
                draft.emit("%s%d = (%s)%s%d", width, target, part, width, source);
            }
            default -> draft.emit("%s%d = %s%d", width, target, width, source);
        }
    }

    void compute() {
        String width = width();
        String target = width + draft.number();
        String operand = dice.percent(45) ? width + draft.number() : Integer.toString(dice.immediate());
        switch (dice.below(12)) {
            case 0, 1 -> {
                String places = dice.percent(15) ? width + draft.number() : shiftCount(width);
                draft.emit("%s %s= %s", target, dice.oneOf("<<", ">>", "s>>"), places);
            }
            case 2 -> rarer(target, operand.equals("0") ? "3" : operand);
            case 3, 4 -> draft.emit("%s &= %s", target, operand);
            default -> draft.emit("%s %s= %s", target, dice.oneOf("+", "+", "-", "-", "*", "|", "^"), operand);
        }
    }

    private String shiftCount(String width) {
        int bits = width.equals("w") ? 32 : 64;
        return Integer.toString(
                dice.percent(35) ? (dice.between(1, 2) * 32 - dice.below(2)) & (bits - 1) : dice.below(bits));
    }

    private void rarer(String target, String divisor) {
        String sign = draft.dialect.recent() && dice.percent(40) ? "s" : "";
        int register = draft.number();
        switch (dice.below(3)) {
            case 0 -> draft.emit("%s = -%s", target, target);
            case 1 -> draft.emit("%s %s%s= %s", target, sign, dice.oneOf("/", "%"), divisor);
            default -> {
                String order = sign.isEmpty() ? dice.oneOf("be", "le") : "bswap";
                draft.emit("r%d = %s%d r%d", register, order, 16 << dice.below(3), register);
            }
        }
    }

    String condition() {
        String width = width();
        String test = dice.oneOf("==", "!=", "==", "!=", ">", ">=", "<", "<=", "s>", "s>=", "s<", "s<=", "&");
        String operand = dice.percent(35) ? width + draft.number() : Integer.toString(dice.immediate());
        return width + draft.number() + " " + test + " " + operand;
    }

    /** Leaves a small number in a scratch register, by one of the ways in which programs bound an index. */
    void bounded(int register, int greatest, String otherwise) {
        draft.emit("%s", "r" + register + " = r" + draft.number());
        draft.define(register);
        switch (dice.below(5)) {
            case 0 -> draft.emit("if r%d > %d goto %s", register, greatest, otherwise);
            case 1 -> {
                draft.emit("if r%d s< %d goto %s", register, dice.percent(95) ? 0 : -1, otherwise);
                draft.emit("if r%d s> %d goto %s", register, greatest, otherwise);
            }
            case 2 -> draft.emit("w%d = w%d\nif w%d > %d goto %s", register, register, register, greatest, otherwise);
            default -> draft.emit("%s%d &= %d", width(), register, greatest);
        }
    }
}
