/**
 * Drives a real machine through LinuxCNC's HAL, which plays positions in hard real time.
 *
 * <pre>{@code
 * HalOutput -> offers  -> kerf.comp -> stepgen or pid -> hardware
 *           <- samples <-           <- feedback, switches, probe, emergency stop
 * }</pre>
 *
 * <p>{@link dev.kerf.hal.HalFile} gives HAL's side: the component, which holds the interlocks since Kerf may die, and the file that
 * wires it. {@link dev.kerf.hal.HalOutput} is Kerf's side. The two share a file in memory, whose layout is in {@code SharedFile}.
 */
@NullMarked
package dev.kerf.hal;

import org.jspecify.annotations.NullMarked;
