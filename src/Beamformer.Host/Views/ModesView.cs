using Beamformer.Dsp;
using Beamformer.Dsp.Modes;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Views;

/// <summary>One mode against a/λ. The array's own curves are null where they were not worked out.</summary>
internal sealed record ModesView(
    int L,
    int M,
    double RadiusM,
    double BandMinWavelengths,
    double BandMaxWavelengths,
    double[] RadiiWavelengths,
    double[] IsotropicDb,
    double[] RaisedCosineDb,
    double?[] StrengthDb,
    double?[] AmplitudeDb,
    double?[] ErrorDb,
    IReadOnlyList<string> Notes
)
{
    /// <summary>The mode of the paper's Figs. 2 and 4.</summary>
    public const int PaperL = 3;

    public const int PaperM = 2;

    public static ModesView Of(AntennaArray array, FrequencyBand band, int l, int m, CancellationToken cancellation)
    {
        static double Db(double amplitude) => Math.Round(Units.FlooredDb(amplitude), 2);

        var sweep = new ModeSweep(array, band, l, m, cancellation);
        double?[] Own(Func<ModeRadiation, double> figure) =>
            [
                .. sweep.RadiiWavelengths.Select(radius =>
                    sweep.Own.TryGetValue(radius, out var radiation) ? figure(radiation) : (double?)null
                ),
            ];

        return new ModesView(
            l,
            m,
            array.RadiusM,
            array.RadiusWavelengths(band.MinHz),
            array.RadiusWavelengths(band.MaxHz),
            sweep.RadiiWavelengths,
            Array.ConvertAll(sweep.Isotropic, Db),
            Array.ConvertAll(sweep.RaisedCosine, Db),
            Own(radiation => Db(radiation.Strength.Magnitude)),
            Own(radiation => Db(radiation.Amplitude)),
            Own(radiation => Math.Round(radiation.ErrorDb, 2)),
            sweep.Notes
        );
    }
}

/// <summary>Shares of all the power: <c>DegreesDb[l]</c>, and <c>ModesDb[l][l + m]</c>.</summary>
internal sealed record ModeSharesView(double[] DegreesDb, double[][] ModesDb, double? ErrorDb = null, double? CrossPolarDb = null)
{
    public const double FloorDb = -100;

    public static ModeSharesView Of(ModeSpectrum spectrum, int maxDegree, ModeSpectrum? wanted)
    {
        static double Db(double share) => Math.Round(Math.Max(Units.PowerToDb(share), FloorDb), 2);

        var degrees = Enumerable.Range(0, maxDegree + 1);
        return new ModeSharesView(
            [.. degrees.Select(l => Db(spectrum.ShareOfDegree(l)))],
            [.. degrees.Select(l => Enumerable.Range(-l, (2 * l) + 1).Select(m => Db(spectrum.ShareOfMode(l, m))).ToArray())],
            wanted is null ? null : Math.Round(Math.Max(spectrum.ErrorDb(wanted), FloorDb), 2),
            spectrum.CrossPolarShare is { } share ? Db(share) : null
        );
    }
}

/// <summary>The modes that a beam's codes radiate, those of its unquantised weights, and those that it asks for.</summary>
internal sealed record SpectrumView(
    double FrequencyHz,
    double BetaA,
    ModeSharesView Radiated,
    ModeSharesView Ideal,
    IReadOnlyList<string> Notes,
    ModeSharesView? Wanted = null
)
{
    // The lists end where no later degree has this share of the power.
    private const double LeastShare = 1e-7;

    public static SpectrumView Of(BeamSolver solver, BeamSolution solution, CancellationToken cancellation)
    {
        var modes = new BeamModes(solver, solution, cancellation);
        ModeSpectrum[] spectra = [.. new[] { modes.Radiated, modes.Ideal, modes.Wanted }.OfType<ModeSpectrum>()];
        var maxDegree = Math.Min(1 + spectra.Max(LastDegree), spectra.Max(spectrum => spectrum.MaxDegree));
        return new SpectrumView(
            solution.Command.FrequencyHz,
            solver.Array.BetaA(solution.Command.FrequencyHz),
            ModeSharesView.Of(modes.Radiated, maxDegree, modes.Wanted),
            ModeSharesView.Of(modes.Ideal, maxDegree, modes.Wanted),
            [.. NotesOn(modes, solution.Command)],
            modes.Wanted is null ? null : ModeSharesView.Of(modes.Wanted, maxDegree, null)
        );
    }

    private static int LastDegree(ModeSpectrum spectrum) =>
        Enumerable.Range(0, spectrum.MaxDegree + 1).LastOrDefault(l => spectrum.ShareOfDegree(l) > LeastShare);

    private static IEnumerable<string> NotesOn(BeamModes modes, BeamCommand command)
    {
        if (modes.Wanted is null)
        {
            yield return "This beam asks for gain and not for a pattern, so it has no wanted spectrum.";
        }
        else if (command.Nulls is { Count: > 0 })
        {
            yield return "The wanted spectrum is that before the nulls, so making them counts as error.";
        }

        if (modes.Radiated.CrossPolarShare is not null)
        {
            yield return "The spectrum is that of the beam's polarisation. Power in the other is in no mode, and counts as error.";
        }
    }
}
