using System.Globalization;

namespace Beamformer.Dsp.Formats;

/// <summary>The units in which files give frequencies, in lower case.</summary>
internal static class FrequencyUnit
{
    public static string[] Names { get; } = ["hz", "khz", "mhz", "ghz"];

    /// <summary>Rounded to 15 digits, which keeps 2.2 GHz exactly 2.2e9, inside a band that ends there.</summary>
    public static double ToHz(double value, string unit) =>
        double.Parse(
            (value * Math.Pow(1000, Array.IndexOf(Names, unit))).ToString("G15", CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture
        );
}
