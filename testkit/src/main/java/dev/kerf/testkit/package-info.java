/**
 * Property tests of trajectories: {@link dev.kerf.testkit.Generators} makes machines and programs for jqwik, and
 * {@link dev.kerf.testkit.MotionAssert} judges what any planner makes of them.
 */
@NullMarked
package dev.kerf.testkit;

import org.jspecify.annotations.NullMarked;
