using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Harmonics;
using static System.FormattableString;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Refuses a command before any work is done on it.</summary>
internal static class CommandValidation
{
    public static void Check(BeamCommand command, AntennaArray array, CancellationToken cancellation = default)
    {
        CheckFrequency(command.FrequencyHz, array, "frequencyHz");
        Require.That(Enum.IsDefined(command.Compensation), "compensation", "use exact, asymptotic or none.");
        Require.That(Enum.IsDefined(command.Path), "path", "use transmit or receive.");
        if (command.HoldLevel?.Validated("holdLevel") is { } held)
        {
            CheckFrequency(held.MinHz, array, "holdLevel.minHz");
            CheckFrequency(held.MaxHz, array, "holdLevel.maxHz");
            Require.That(
                held.Contains(command.FrequencyHz),
                "holdLevel",
                $"{held} does not include the frequency, {FrequencyText.Format(command.FrequencyHz)}; widen the range."
            );
        }

        Require.That(
            command.Beams.Count is >= 1 and <= Limits.MaxBeams,
            "beams",
            $"there are {command.Beams.Count}; give 1 to {Limits.MaxBeams} beams."
        );
        foreach (var (index, beam) in command.Beams.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            InvalidInputException.Within($"beams[{index}]", () => Checked(beam, cancellation));
        }

        Require.That(Enum.IsDefined(command.Polarization ?? default), "polarization", "use theta, phi, rhcp, lhcp, x or y.");
        Require.InRange(command.BandwidthHz ?? 0, 0, command.FrequencyHz, "bandwidthHz");
        Require.That(
            !(command.BandwidthHz > 0) || command.Compensation == Compensation.Exact,
            "bandwidthHz",
            "a band is fitted only with the exact compensation; remove one of the two."
        );
        Require.That(
            !(command.Nulls?.Count > Limits.MaxNulls),
            "nulls",
            $"these are more than the array can place; give at most {Limits.MaxNulls}."
        );
        foreach (var (index, wanted) in (command.Nulls ?? []).Index())
        {
            InvalidInputException.Within($"nulls[{index}]", () =>
            {
                CheckDirection(wanted);
                Require.That(
                    (wanted.ThetaDeg ?? wanted.PhiDeg ?? wanted.AzimuthDeg ?? wanted.ElevationDeg) is not null,
                    "",
                    "it has no direction; add thetaDeg and phiDeg."
                );
                Require.InRange(wanted.WidthDeg ?? 0, 0, 180, "widthDeg");
                return Require.InRange(wanted.BandwidthHz ?? 0, 0, command.FrequencyHz, "bandwidthHz");
            });
        }
    }

    public static void RequireWeights(bool anyIsNotZero) =>
        Require.That(
            anyIsNotZero,
            "beams",
            "the weights are all zero: the beams cancel, or vanish at every element; change a beam's gain, phase, direction or coefficients."
        );

    public static void RequireResponse(double power) =>
        Require.That(
            power > 1e-24,
            "beams",
            "no enabled element radiates towards a maxGain or phaseOnly beam; point it elsewhere, change the polarisation, "
                + "or enable more elements."
        );

    /// <summary>Refuses a frequency that makes no sense for the sphere's size, whatever the band.</summary>
    public static void CheckElectricalSize(double frequencyHz, AntennaArray array, string place)
    {
        var wavelengths = array.RadiusWavelengths(Require.Positive(frequencyHz, place));
        if (wavelengths is < Limits.MinRadiusWavelengths or > Limits.MaxRadiusWavelengths)
        {
            throw new InvalidInputException(
                place,
                Invariant($"at {FrequencyText.Format(frequencyHz)} the radius is {wavelengths:G6} wavelengths, outside the limits of ")
                    + Invariant(
                        $"{Limits.MinRadiusWavelengths} to {Limits.MaxRadiusWavelengths}; check the units of the frequency and of radiusM."
                    )
            );
        }
    }

    /// <summary>Runs at every step of a scan, so it builds a message only when it needs one.</summary>
    public static void CheckFrequency(double frequencyHz, AntennaArray array, string place)
    {
        if (array.Band?.Contains(Require.Positive(frequencyHz, place)) == false)
        {
            throw new InvalidInputException(
                place,
                $"{FrequencyText.Format(frequencyHz)} is outside the array's band; use {array.Band}, or change \"band\" in the configuration."
            );
        }

        CheckElectricalSize(frequencyHz, array, place);
    }

    private static Beam Checked(Beam beam, CancellationToken cancellation)
    {
        Require.That(Enum.IsDefined(beam.Kind), "kind", "use pencil, phaseMode, coefficients, maxGain, difference, shaped or phaseOnly.");
        CheckDirection(beam);
        Require.Finite(beam.RollDeg ?? 0, "rollDeg");
        Require.Finite(beam.PhaseDeg ?? 0, "phaseDeg");
        Require.InRange(beam.GainDb ?? 0, -Limits.MaxGainDb, Limits.MaxGainDb, "gainDb");

        OnlyFor(beam.TakesOrder ? beam.Kind : BeamKind.Pencil, beam.Order, "order");
        OnlyFor(beam.TakesOrder ? beam.Kind : BeamKind.Pencil, beam.Taper, "taper");
        OnlyFor(BeamKind.Shaped, beam.Gains, "gains");
        OnlyFor(BeamKind.PhaseMode, beam.L, "l");
        OnlyFor(BeamKind.PhaseMode, beam.M, "m");
        OnlyFor(BeamKind.Coefficients, beam.Coefficients, "coefficients");
        OnlyFor(BeamKind.PhaseOnly, beam.ActiveAngleDeg, "activeAngleDeg");
        Require.InRange(beam.ActiveAngleDeg ?? 0, 0, 180, "activeAngleDeg");
        Require.InRange(beam.Order ?? 1, beam.Kind == BeamKind.Difference ? 1 : 0, BeamResolution.MaxOrderOf(beam.Kind), "order");
        Require.That(Enum.IsDefined(beam.Taper ?? Taper.None), "taper", "use none, chebyshev or hann.");
        Require.That(
            beam.SidelobeDb is null || beam.Taper == Taper.Chebyshev,
            "sidelobeDb",
            "only the chebyshev taper has a sidelobe level; set the taper or remove this."
        );
        Require.InRange(beam.SidelobeDb ?? PencilTaper.DefaultSidelobeDb, -120, -3, "sidelobeDb");

        if (beam.Kind == BeamKind.PhaseMode)
        {
            Require.That(beam.L is not null, "l", "a phaseMode beam needs its degree; add \"l\" and \"m\".");
            SphericalHarmonics.RequireMode(beam.L ?? 0, beam.M ?? 0);
        }
        else if (beam.Kind == BeamKind.Coefficients)
        {
            CheckCoefficients(beam.Coefficients ?? [], cancellation);
        }
        else if (beam.Kind == BeamKind.Shaped)
        {
            CheckGains(beam.Gains ?? []);
        }

        return beam;

        void OnlyFor(BeamKind kind, object? value, string key) =>
            Require.That(
                value is null || beam.Kind == kind,
                key,
                $"this belongs to a {JsonFormat.NameOf(kind)} beam, but the kind is {JsonFormat.NameOf(beam.Kind)}; change the kind or remove it."
            );
    }

    private static void CheckDirection(IAimed aimed)
    {
        Require.That(
            (aimed.ThetaDeg ?? aimed.PhiDeg) is null || (aimed.AzimuthDeg ?? aimed.ElevationDeg) is null,
            "",
            "the direction is given twice; use thetaDeg and phiDeg, or azimuthDeg and elevationDeg."
        );
        Require.InRange(aimed.ThetaDeg ?? 0, 0, 180, "thetaDeg");
        Require.InRange(aimed.ElevationDeg ?? 0, -90, 90, "elevationDeg");
        Require.Finite(aimed.PhiDeg ?? 0, "phiDeg");
        Require.Finite(aimed.AzimuthDeg ?? 0, "azimuthDeg");
    }

    private static void CheckGains(IReadOnlyList<WantedGain> gains)
    {
        Require.That(
            gains.Count is >= 2 and <= Limits.MaxShapedGains,
            "gains",
            $"there are {gains.Count}; give 2 to {Limits.MaxShapedGains}, each with thetaDeg and gainDb."
        );
        foreach (var (index, row) in gains.Index())
        {
            Require.InRange(row.ThetaDeg, 0, 180, $"gains[{index}].thetaDeg");
            Require.Finite(row.PhiDeg ?? 0, $"gains[{index}].phiDeg");
            Require.InRange(row.GainDb, -5 * Limits.MaxGainDb, Limits.MaxGainDb, $"gains[{index}].gainDb");
            Require.That(row.PhiDeg is null == gains[0].PhiDeg is null, $"gains[{index}]", "give phiDeg in every row, or in none.");
        }
    }

    private static void CheckCoefficients(IReadOnlyList<ModeCoefficient> coefficients, CancellationToken cancellation)
    {
        Require.That(
            coefficients.Count is >= 1 and <= Limits.MaxCoefficients,
            "coefficients",
            $"there are {coefficients.Count}; give 1 to {Limits.MaxCoefficients}, each with l, m, re and im."
        );
        var seen = new HashSet<(int, int)>();
        foreach (var (index, term) in coefficients.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            InvalidInputException.Within($"coefficients[{index}]", () =>
            {
                SphericalHarmonics.RequireMode(term.L, term.M);
                Require.InRange(term.Re, -Limits.MaxCoefficientMagnitude, Limits.MaxCoefficientMagnitude, "re");
                Require.InRange(term.Im, -Limits.MaxCoefficientMagnitude, Limits.MaxCoefficientMagnitude, "im");
                Require.That(seen.Add((term.L, term.M)), "", Invariant($"l = {term.L}, m = {term.M} is listed twice; keep one."));
                return term;
            });
        }
    }
}
