using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Views;

namespace Beamformer.Host.Cli;

/// <summary>What <c>modes</c> prints for people: a few rows of each curve.</summary>
internal static class ModesText
{
    private const int RowsInBand = 6;
    private const double LeastShownDb = -60;

    // The radii of the paper's Fig. 4.
    private static readonly double[] PaperRadiiWavelengths = [1, 2, 4];

    public static void Write(TextWriter output, ModesView curves, SpectrumView? spectrum)
    {
        WriteCurves(output, curves);
        if (spectrum is not null)
        {
            WriteSpectrum(output, spectrum);
        }
    }

    private static void WriteCurves(TextWriter output, ModesView curves)
    {
        output.WriteLine($"Mode ({curves.L}, {curves.M}): strength and error in dB. * marks the band.");
        output.WriteLine($"{"a/λ", 7}{"frequency", 13}{"isotropic", 12}{"raised cosine", 15}{"this array", 12}{"error", 9}");
        var radii = curves.RadiiWavelengths;
        bool IsInBand(int index) => radii[index] >= curves.BandMinWavelengths && radii[index] <= curves.BandMaxWavelengths;

        int[] known = [.. Enumerable.Range(0, radii.Length).Where(index => IsInBand(index) && curves.ErrorDb[index] is not null)];
        var inBand = Enumerable
            .Range(0, known.Length == 0 ? 0 : RowsInBand)
            .Select(row => known[row * (known.Length - 1) / (RowsInBand - 1)]);
        var paper = PaperRadiiWavelengths
            .Select(radius => Array.IndexOf(radii, radius))
            .Where(index => index >= 0 && curves.ErrorDb[index] is not null);
        foreach (var index in inBand.Union(paper).Order())
        {
            var frequency = FrequencyText.Format(1e5 * Math.Round(radii[index] * Units.SpeedOfLightMPerS / curves.RadiusM / 1e5));
            output.WriteLine(
                $"{radii[index], 7:0.00}{frequency, 13}{Cell(curves.IsotropicDb[index]), 12}{Cell(curves.RaisedCosineDb[index]), 15}"
                    + $"{Cell(curves.StrengthDb[index]), 12}{Cell(curves.ErrorDb[index]), 9}{(IsInBand(index) ? " *" : "")}"
            );
        }

        WriteNotes(output, curves.Notes);
    }

    private static void WriteSpectrum(TextWriter output, SpectrumView spectrum)
    {
        output.WriteLine();
        output.WriteLine(
            $"The beam at {FrequencyText.Format(spectrum.FrequencyHz)} (βa = {spectrum.BetaA:0.00}): "
                + $"each degree's share of the power in dB, where it is over {LeastShownDb}."
        );
        output.WriteLine($"{"l", 7}{"wanted", 13}{"ideal", 12}{"from the codes", 16}{"strongest m", 13}");
        foreach (var (l, radiatedDb) in spectrum.Radiated.DegreesDb.Index())
        {
            var wantedDb = spectrum.Wanted?.DegreesDb[l];
            if (radiatedDb > LeastShownDb || wantedDb > LeastShownDb)
            {
                var strongestM = spectrum.Radiated.ModesDb[l].Index().MaxBy(mode => mode.Item).Index - l;
                output.WriteLine(
                    $"{l, 7}{Share(wantedDb), 13}{Share(spectrum.Ideal.DegreesDb[l]), 12}{Share(radiatedDb), 16}{strongestM, 13}"
                );
            }
        }

        if (spectrum.Radiated.ErrorDb is { } errorDb)
        {
            output.WriteLine($"Error against the wanted pattern: {errorDb:0.0} dB from the codes, {spectrum.Ideal.ErrorDb:0.0} dB ideal.");
        }

        if (spectrum.Radiated.CrossPolarDb is { } crossPolarDb)
        {
            output.WriteLine($"Cross-polar: {crossPolarDb:0.0} dB of the power.");
        }

        WriteNotes(output, spectrum.Notes);
    }

    private static void WriteNotes(TextWriter output, IEnumerable<string> notes)
    {
        foreach (var note in notes)
        {
            output.WriteLine($"Note: {note}");
        }
    }

    // Adding zero turns −0 into 0.
    private static string Cell(double? valueDb) => valueDb is { } known ? $"{Math.Round(known, 1) + 0.0:0.0}" : "-";

    private static string Share(double? shareDb) => Cell(shareDb > ModeSharesView.FloorDb ? shareDb : null);
}
