package dev.kerf.plan.internal.window;

import dev.kerf.plan.internal.span.Span;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checked motion, given out span by span. */
sealed interface Run permits ContourRun, Run.Fixed {
    /** The next span, or null after the last. */
    @Nullable
    Span next();

    /** Spans that nothing can be spliced onto. */
    final class Fixed implements Run {
        private final Iterator<Span> spans;

        Fixed(List<Span> spans) {
            this.spans = spans.iterator();
        }

        @Override
        public @Nullable Span next() {
            return spans.hasNext() ? spans.next() : null;
        }
    }
}
