using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Beams that are steered by phase alone: the phaseOnly kind, and every aimed beam where there are no attenuators.</summary>
internal static class PhaseSteering
{
    public const double DefaultActiveAngleDeg = 90;

    // An element on the sector's very edge is inside it, whichever way it was rounded.
    private const double EdgeCosine = 1e-9;

    // Of the beams' amplitudes together.
    private const double CancelledShare = 1e-9;

    /// <summary>Whether every beam of a command is steered so.</summary>
    public static bool Takes(BeamSolver solver, BeamCommand command)
    {
        for (var index = 0; index < command.Beams.Count; index++)
        {
            var kind = command.Beams[index].Kind;
            if (kind != BeamKind.PhaseOnly && (solver.HasAttenuators || kind is not (BeamKind.Pencil or BeamKind.MaxGain)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The command that is really carried out. Without attenuators, aimed beams are phaseOnly ones from every element.</summary>
    public static BeamCommand AsMade(BeamSolver solver, BeamCommand command) =>
        solver.HasAttenuators || !Takes(solver, command)
            ? command
            : command with
            {
                Beams =
                [
                    .. command.Beams.Select(beam =>
                        beam with
                        {
                            Kind = BeamKind.PhaseOnly,
                            ActiveAngleDeg = 180,
                            Order = null,
                            Taper = null,
                            SidelobeDb = null,
                        }
                    ),
                ],
            };

    /// <summary>
    /// Writes a phasor of size 1 for each active element and 0 for the rest: the phase of the beams' sum. At a frequency whose
    /// response the array has kept, this allocates nothing. The aims replace those of the first beams.
    /// </summary>
    public static void Fill(BeamSolver solver, BeamCommand command, double frequencyHz, ReadOnlySpan<Aim> aims, Span<Complex> phasors)
    {
        var array = solver.Array;
        var amplitudeSum = 0.0;
        phasors.Clear();
        for (var index = 0; index < command.Beams.Count; index++)
        {
            var beam = command.Beams[index];
            var axis = (index < aims.Length ? aims[index] : Aim.Of(beam)).ToDirection(array.Mounting);
            Add(solver, beam, axis, frequencyHz, command.Polarization ?? default, phasors);
            amplitudeSum += Units.DbToAmplitude(beam.GainDb ?? 0);
        }

        var largest = 0.0;
        foreach (ref var phasor in phasors)
        {
            var size = Math.Sqrt(phasor.Power());
            largest = Math.Max(largest, size);
            phasor = size > 0 ? phasor / size : 0;
        }

        CommandValidation.RequireWeights(largest > CancelledShare * amplitudeSum);
    }

    /// <summary>Adds a beam's amplitude to each of its active elements, in the phase that makes them add up along its axis.</summary>
    public static void Add(BeamSolver solver, Beam beam, Direction axis, double frequencyHz, Polarization polarization, Span<Complex> sums)
    {
        var array = solver.Array;
        var response = NeedsResponse(array) ? ResponseTowards(array, axis, frequencyHz, polarization) : null;
        var amplitude = Units.Phasor(beam.GainDb ?? 0, beam.PhaseDeg ?? 0);
        var radPerM = Math.Tau * frequencyHz / Units.SpeedOfLightMPerS;

        // An element that cannot be turned down does the least harm in phase with the others.
        var angleDeg = solver.HasAttenuators ? beam.ActiveAngleDeg ?? DefaultActiveAngleDeg : 180;
        var leastCosine = Units.SinCosDeg(angleDeg).Cos - EdgeCosine;
        var anyIsActive = false;
        for (var element = 0; element < sums.Length; element++)
        {
            // A swapped cable leads to another antenna.
            var antenna = array.Learnt?.Antennas[element][0] ?? element;
            if (array.Normals[antenna].Unit.Dot(axis.Unit) < leastCosine || array.Unused.Contains(element))
            {
                continue;
            }

            var undoing = response?[element].Magnitude is > 0 and var size
                ? Complex.Conjugate(response[element]) / size
                : Complex.FromPolarCoordinates(1, -radPerM * array.PositionsM[antenna].Dot(axis.Unit));
            var sum = sums[element] + (amplitude * undoing);

            // Where two beams cancel exactly, the element is still active.
            sums[element] = sum == 0 ? CancelledShare * CancelledShare * amplitude : sum;
            anyIsActive = true;
        }

        Require.That(
            anyIsActive,
            "beams",
            "no enabled element faces within activeAngleDeg of a phaseOnly beam; widen the angle, or point the beam elsewhere."
        );
    }

    /// <summary>A model element's pattern is real and never negative, so its position alone gives its phase.</summary>
    public static bool NeedsResponse(AntennaArray array) => !array.HasModelElements || array.IsCoupled;

    private static Complex[] ResponseTowards(AntennaArray array, Direction axis, double frequencyHz, Polarization polarization)
    {
        var buffer = ResponseBuffer.OfThisThread(array);
        array.ResponseAt(frequencyHz, polarization).Fill(axis, buffer);
        return buffer.Co;
    }
}
