using Beamformer.Dsp.Commands;
using Beamformer.Dsp.Formats;
using static System.FormattableString;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Says in plain words why a beam that can be made may not be the one that was wanted.</summary>
internal static class BeamWarnings
{
    // Degrees that the paper's factor leaves this far out of step cost a pencil about 0.3 dB.
    private const double AsymptoticErrorDeg = 45;

    private const double SidelobeShortfallDb = 3;
    private const double ExtrapolationShare = 0.01;
    private const double NoBandShare = 1e-6;
    private const double OffCentreBetaA = 2 * Math.PI;
    private const double HeldLevelToleranceDb = 0.1;

    // On an array that is no even sphere, a fit still gains from degrees a little past βa.
    private const double UsefulDegreesPerBetaA = 1.25;

    /// <summary>Takes the largest weight at the commanded frequency, and over the held range (0 with none).</summary>
    public static IEnumerable<string> ForHeldLevel(double largest, double largestHeld)
    {
        var backOffDb = largestHeld == 0 ? 0 : Units.AmplitudeToDb(largestHeld / largest);
        if (backOffDb < -HeldLevelToleranceDb)
        {
            yield return Invariant(
                $"The level is {-backOffDb:0.0} dB under the held level, because the weights peak sharply at this frequency."
            );
        }

        if (backOffDb > ModeCompensation.WeakDb)
        {
            yield return Invariant(
                $"Holding the level puts the largest weight {backOffDb:0} dB down, which leaves the attenuators little range "
            ) + "for the beam's shape. Narrow holdLevel or lower the order.";
        }
    }

    /// <summary>What shows only once the pattern has been worked out.</summary>
    public static IEnumerable<string> For(BeamSolution solution, Patterns.BeamFigures figures)
    {
        if (
            solution.Beams is [{ Taper: Taper.Chebyshev } beam]
            && (beam.SidelobeDb ?? PencilTaper.DefaultSidelobeDb) is var wantedDb
            && figures.SidelobeDb > wantedDb + SidelobeShortfallDb
        )
        {
            yield return Invariant(
                $"The sidelobes reach {figures.SidelobeDb:0.0} dB and not {wantedDb} dB: the number of elements and the chips' steps "
            ) + "set a floor. A lower order lowers it.";
        }

        foreach (var warning in Patterns.PowerBudget.Warnings(figures))
        {
            yield return warning;
        }
    }

    public static IEnumerable<string> For(AntennaArray array, BeamCommand command, WantedPattern wanted) =>
        [.. OfSampling(array, command, wanted), .. OfBands(array, command), .. OfImports(array, command, wanted)];

    /// <summary>What a command, as it was given, cannot have from channels that set only the phase.</summary>
    public static IEnumerable<string> WithoutAttenuators(BeamSolver solver, BeamCommand command)
    {
        if (solver.HasAttenuators)
        {
            yield break;
        }

        int DefaultOrderOf() => DefaultOrder.For(solver.Array, BeamResolution.OrderRange(command, command.FrequencyHz));

        if (!PhaseSteering.Takes(solver, command))
        {
            yield return "The array has no attenuators, so only the phases of this beam's weights are used, and its pattern will not be "
                + "the wanted one. The figures are those of the codes.";
        }
        else if (
            command.Beams.Any(beam => beam.Taper is Taper.Chebyshev or Taper.Hann || (beam.Order is { } order && order != DefaultOrderOf()))
        )
        {
            yield return "The array has no attenuators, so the beam is steered by phase alone, and its order and taper have no effect.";
        }

        if (command.Beams.Any(beam => beam.ActiveAngleDeg < 180))
        {
            yield return "The array has no attenuators, so no element can be turned down, and activeAngleDeg has no effect: "
                + "all are steered.";
        }

        int[] radiating = [.. solver.Array.Unused.Where(element => solver.Channels[element].Calibration?.IsDead != true)];
        if (radiating.Length > 0)
        {
            yield return $"The array has no attenuators, so disabling cannot mute {(radiating.Length == 1 ? "element" : "elements")} "
                + $"{NumberList.Format(radiating)}. A disabled element radiates at full drive, with phase code 0; "
                + "to silence it, disconnect it.";
        }
    }

    /// <summary>Takes how far from its origin an element pattern's sources seem to lie, in radians of phase.</summary>
    public static IEnumerable<string> ForElementPattern(double extentBetaA) =>
        extentBetaA <= OffCentreBetaA
            ? []
            :
            [
                Invariant(
                    $"The element pattern seems to come from up to {extentBetaA / Math.Tau:0.#} λ off its origin, which would move every element that far. "
                ) + "Export it with its phase referred to the element's own centre.",
            ];

    private static IEnumerable<string> OfBands(AntennaArray array, BeamCommand command)
    {
        foreach (
            var widthHz in (command.Nulls ?? [])
                .Select(wanted => wanted.BandwidthHz)
                .Prepend(command.BandwidthHz)
                .OfType<double>()
                .Where(hz => hz > 0)
                .Distinct()
        )
        {
            var span = new FrequencyBand(command.FrequencyHz - (widthHz / 2), command.FrequencyHz + (widthHz / 2));
            if (widthHz < NoBandShare * command.FrequencyHz)
            {
                yield return Invariant($"A bandwidth of {widthHz} Hz is too narrow to change anything. Check its unit.");
            }
            else if (array.Band is { } band && !(band.Contains(span.MinHz) && band.Contains(span.MaxHz)))
            {
                yield return $"The bandwidth covers {span}, which goes past the array's band of {band}. Narrow it, or the beam pays for frequencies that are not used.";
            }
        }
    }

    private static IEnumerable<string> OfImports(AntennaArray array, BeamCommand command, WantedPattern wanted)
    {
        foreach (
            var (name, known) in new[]
            {
                ("patterns are", array.Imported?.Patterns[0].FrequenciesHz),
                ("S-matrix is", array.Coupling?.FrequenciesHz),
            }
        )
        {
            if (
                known is [var lowestHz, ..] all
                && (command.FrequencyHz < lowestHz * (1 - ExtrapolationShare) || command.FrequencyHz > all[^1] * (1 + ExtrapolationShare))
            )
            {
                yield return $"The imported {name} known only at {new FrequencyBand(lowestHz, all[^1])}, and the nearest frequency is used. Import some that cover this one.";
            }
        }

        var ownBetaA = array.Imported is { HasPositionPhase: false }
            ? array.ExtentBetaA(command.FrequencyHz) - array.BetaA(command.FrequencyHz)
            : 0;
        foreach (var warning in ForElementPattern(ownBetaA))
        {
            yield return array.Imported!.IsEmbedded ? $"{warning} If it is, this is only its coupling to far elements." : warning;
        }

        if (!array.IsPolarised && command.Polarization is not null)
        {
            yield return "The polarisation has no effect, since only imported patterns and patches have one.";
        }

        var atPoles = wanted.Aims.Where(aim => array.IsPolarised && aim.SinTheta * array.BetaA(command.FrequencyHz) < 2);
        if (command.Polarization is Polarization.Theta or Polarization.Phi && atPoles.Any())
        {
            yield return "The beam covers a pole, where θ̂ and φ̂ whirl round, so its co-polar pattern and figures will look split. "
                + "A circular polarisation avoids that, and so do x and y at θ = 0.";
        }

        if (command.Polarization is Polarization.X or Polarization.Y && atPoles.Any(aim => aim.ThetaDeg > 90))
        {
            yield return "The beam covers θ = 180°, where x and y whirl round, so its co-polar pattern and figures will look split.";
        }
    }

    private static IEnumerable<string> OfSampling(AntennaArray array, BeamCommand command, WantedPattern wanted)
    {
        var modes = new ModeCompensation(array, command.Compensation, command.FrequencyHz, wanted.MaxDegree);
        var spacingWavelengths = array.SpacingM * command.FrequencyHz / Units.SpeedOfLightMPerS;
        if (spacingWavelengths > 0.5)
        {
            var limit = FrequencyText.Format(Units.SpeedOfLightMPerS / (2 * array.SpacingM), significantDigits: 3);
            yield return Invariant(
                $"The element spacing is {spacingWavelengths:0.00} λ, over λ/2, so expect higher sidelobes and grating lobes. It is λ/2 at {limit}."
            );
        }

        var betaA = array.BetaA(command.FrequencyHz);
        var used = Enumerable.Range(0, wanted.MaxDegree + 1).Where(l => wanted.DegreeBounds[l] > 0).ToArray();

        // The zeros of a sphere's mode strengths mean nothing to another shape.
        var isEvenSphere = Aperture.IsEvenSphere(array);
        var weak = used.Where(l => modes.WeaknessDb(l) > ModeCompensation.WeakDb && (isEvenSphere || l > betaA + 1)).ToArray();
        if (weak.Length > 0)
        {
            var limited = weak.Where(l => modes.WeaknessDb(l) > ModeCompensation.BoostLimitDb).ToArray();
            var effect =
                command.Compensation != Compensation.Exact ? "They will be faint in the far field."
                : GeneralSynthesis.Fits(array, command) ? "The fit falls short there."
                : limited.Length == 0 ? "Boosting them costs level and magnifies errors."
                : Invariant(
                    $"The boost is limited to {ModeCompensation.BoostLimitDb} dB, so the pattern falls short at l = {NumberList.Format(limited)}."
                );
            yield return Invariant(
                $"The modes of degree l = {NumberList.Format(weak)} are ill-conditioned: at βa = {betaA:0.00} they radiate over "
            )
                + Invariant($"{ModeCompensation.WeakDb} dB less than the strongest. {effect} ")
                + (weak[0] < betaA ? "Use another frequency, or directional elements." : "Use a lower order or a higher frequency.");
        }

        var resolved = (int)Math.Max(Math.Sqrt(array.Count) - 1, isEvenSphere ? 0 : Math.Ceiling(UsefulDegreesPerBetaA * betaA));
        if (used.Length > 0 && used[^1] > resolved)
        {
            yield return $"Degree {used[^1]} is more than {array.Count} elements can resolve, so it folds onto other modes. Keep to {resolved} or less.";
        }

        if (
            command.Compensation == Compensation.Asymptotic
            && used.Length > 1
            && used.Any(l => Math.Abs(double.RadiansToDegrees((modes.Radiated(l) / modes.Radiated(used[0])).Phase)) > AsymptoticErrorDeg)
        )
        {
            yield return Invariant(
                $"The asymptotic compensation leaves this beam's degrees over {AsymptoticErrorDeg}° out of step, which spoils its shape: "
            )
                + Invariant(
                    $"it needs raised-cosine elements and βa ({betaA:0.0}) well above l(l+1)/2. Use the exact compensation or a lower order."
                );
        }
    }
}
