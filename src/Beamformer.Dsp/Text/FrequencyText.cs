using System.Globalization;
using System.Text.RegularExpressions;

namespace Beamformer.Dsp.Formats;

/// <summary>Frequencies as people type and read them, the same in every locale.</summary>
internal static partial class FrequencyText
{
    public static double Parse(string text, string place)
    {
        var match = Pattern().Match(text);
        Require.That(match.Success, place, $"{Spelling.Quoted(text)} is not a frequency; write it like 2.4GHz, \"2400 MHz\" or 2.4e9.");
        var prefixExponent = match.Groups["prefix"].Value.ToUpperInvariant() switch
        {
            "K" => 3,
            "M" => 6,
            "G" => 9,
            "T" => 12,
            _ => 0,
        };
        var exponent = match.Groups["exponent"].Success ? int.Parse(match.Groups["exponent"].Value, CultureInfo.InvariantCulture) : 0;

        // Joining the exponents in the text keeps 2.2GHz exactly 2.2e9. Multiplying would put it a hair outside a band that ends there.
        var mantissa = NumberText.WithDecimalPoint(match.Groups["mantissa"].Value, place);
        return Require.Positive(
            double.Parse(FormattableString.Invariant($"{mantissa}e{exponent + prefixExponent}"), CultureInfo.InvariantCulture),
            place
        );
    }

    /// <summary>Several, rising. A comma parts them only after a unit or an exponent, so that 2,4GHz is still one.</summary>
    public static double[] ParseList(string text, string place) =>
        [.. ListSeparator().Split(text).Select(item => Parse(item, place)).Order()];

    public static string Format(double frequencyHz, int significantDigits = 12)
    {
        // Rounding comes before the choice of unit, or 999.7 MHz to three digits would be "1E+03 MHz".
        frequencyHz = double.Parse(
            frequencyHz.ToString($"G{significantDigits}", CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture
        );
        var (scale, unit) = Math.Abs(frequencyHz) switch
        {
            >= 1e9 => (1e9, "GHz"),
            >= 1e6 => (1e6, "MHz"),
            >= 1e3 => (1e3, "kHz"),
            _ => (1.0, "Hz"),
        };
        return $"{(frequencyHz / scale).ToString($"G{significantDigits}", CultureInfo.InvariantCulture)} {unit}";
    }

    [GeneratedRegex(@";|(?<=[zZkKmMgG]|[eE]\+?[0-9]+|[0-9]{4}|\.[0-9]+)\s*,")]
    private static partial Regex ListSeparator();

    [GeneratedRegex(
        @"^\s*(?<mantissa>[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+))(e(?<exponent>[+-]?[0-9]{1,4}))?\s*(?<prefix>[kmgt])?(hz)?\s*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Pattern();
}
