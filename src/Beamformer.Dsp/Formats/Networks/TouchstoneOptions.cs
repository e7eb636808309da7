using System.Numerics;

namespace Beamformer.Dsp.Formats.Networks;

/// <summary>The option line, such as "# GHz S MA R 50". Any item may be missing, and they may come in any order.</summary>
internal sealed record TouchstoneOptions(string Unit = "ghz", char Parameter = 's', string Format = "ma", double[]? ReferenceOhms = null)
{
    public static TouchstoneOptions Parse(string text, TextLines lines)
    {
        var options = new TouchstoneOptions();
        var words = text.ToLowerInvariant().Split((char[]?)null, Limits.MaxPorts + 8, StringSplitOptions.RemoveEmptyEntries);
        for (var index = 0; index < words.Length; index++)
        {
            var word = words[index];
            if (word[0] == 'r' && word != "ri")
            {
                string[] following = [.. words.Skip(index + 1).TakeWhile(next => !char.IsLetter(next[0]))];
                double[] ohms = [.. lines.Numbers(string.Join(' ', [word[1..], .. following]))];
                Require.That(
                    ohms.Length > 0 && ohms.All(value => value > 0),
                    lines.Place,
                    "R needs a positive resistance; write it like R 50."
                );
                options = options with { ReferenceOhms = ohms };
                index += following.Length;
                continue;
            }

            options = word switch
            {
                "s" or "y" or "z" or "h" or "g" => options with { Parameter = word[0] },
                "ri" or "ma" or "db" => options with { Format = word },
                _ when FrequencyUnit.Names.Contains(word) => options with { Unit = word },
                _ => throw lines.Refusal($"{Spelling.Quoted(word)} does not belong on the option line; write it like # GHz S MA R 50."),
            };
        }

        return options;
    }

    public Complex ValueOf(double first, double second) =>
        Format switch
        {
            "ri" => new Complex(first, second),
            "db" => Units.Phasor(first, second),
            _ => first * Units.Phasor(0, second),
        };
}
