using System.Globalization;
using System.Text;

namespace Beamformer.Host.Scpi;

/// <summary>Writes values as IEEE 488.2 responses.</summary>
internal static class Replies
{
    /// <summary>A value that does not exist is SCPI's NaN.</summary>
    public static string Of(double? value) =>
        value switch
        {
            null or double.NaN => "9.91E37",
            double.PositiveInfinity => "9.9E37",
            double.NegativeInfinity => "-9.9E37",
            _ => (value.Value + 0.0).ToString("R", CultureInfo.InvariantCulture),
        };

    public static string Of(bool value) => value ? "1" : "0";

    public static string List(params IEnumerable<double?> values) => string.Join(',', values.Select(Of));

    public static string Quoted(string text) => $"\"{text.Replace("\"", "\"\"")}\"";

    /// <summary>For the product's messages: PyVISA, for one, fails on any other byte.</summary>
    public static string Ascii(string text) =>
        string.Concat(
            text.Select(letter =>
                letter switch
                {
                    >= ' ' and <= '~' => $"{letter}",
                    '°' => " deg",
                    'θ' => "theta",
                    'φ' => "phi",
                    'λ' => "lambda",
                    'β' => "beta",
                    'µ' => "u",
                    '−' => "-",
                    '…' => "...",
                    _ => "?",
                }
            )
        );

    public static byte[] Block(ReadOnlySpan<byte> data)
    {
        var count = Of(data.Length);
        return [.. Encoding.ASCII.GetBytes($"#{Of(count.Length)}{count}"), .. data];
    }
}
