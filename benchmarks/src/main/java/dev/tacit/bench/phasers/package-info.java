/**
 * The workloads of Yan et al.'s paper on phasers, on Tacit's phaser and the JDK's. May use {@code
 * bench}.
 */
package dev.tacit.bench.phasers;
