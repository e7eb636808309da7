using System.Text.RegularExpressions;

namespace Beamformer.Dsp.Formats.Patterns;

internal enum FieldPart
{
    Real,
    Imaginary,
    Magnitude,
    Phase,
}

/// <summary>
/// A column that holds part of Eθ or Eφ, known by a heading such as "re(rETheta) [mV]", "Abs(Phi)[dBi]" or "eThetaPhaseDeg".
/// </summary>
internal sealed partial record FieldColumn(int Column, string Component, FieldPart Part, string Unit, bool IsPower)
{
    private const string Parts = "real|re|imaginary|imag|im|magnitude|mag|abs|amplitude|amp|db20|db10|db|phase|angle|c?ang(deg|rad)?|arg";

    public static FieldColumn? Of(Heading heading, int column)
    {
        // In "Re(Etheta)" the brackets hold the quantity, and no unit.
        var (name, unit) =
            heading.Unit.Contains("theta") || heading.Unit.Contains("phi")
                ? (heading.Name + string.Concat(heading.Unit.Where(char.IsLetterOrDigit)), "")
                : (heading.Name, heading.Unit);
        var match = Name().Match(name);
        var (part, quantity) = (match.Groups["part"].Value, match.Groups["quantity"].Value);
        if (!match.Success || part + quantity == "")
        {
            return null;
        }

        unit =
            part.StartsWith("db", StringComparison.Ordinal) ? "db"
            : unit != "" ? unit
            : match.Groups["unit"].Value;
        return new FieldColumn(
            column,
            match.Groups["component"].Value,
            part switch
            {
                "re" or "real" => FieldPart.Real,
                "im" or "imag" or "imaginary" => FieldPart.Imaginary,
                "phase" or "arg" => FieldPart.Phase,
                _ => part.Contains("ang") || unit is "deg" or "rad" ? FieldPart.Phase : FieldPart.Magnitude,
            },
            unit,
            quantity is not ("" or "e" or "re")
        );
    }

    /// <summary>What turns the column's numbers into volts, or into the square root of a gain.</summary>
    public Func<double, double> Converter(bool isPower, string source)
    {
        var isLevel = Unit.StartsWith("db", StringComparison.Ordinal);
        var linear = isLevel ? Unit[2..].TrimStart('(') : Unit;
        double? scale = linear.Replace("/m", "") switch
        {
            "" or "v" or "1" or "linear" or "lin" => 1,
            "kv" => 1e3,
            "mv" => 1e-3,
            "uv" => 1e-6,
            "nv" => 1e-9,
            "pv" => 1e-12,
            "fv" => 1e-15,
            "i" or "m" or "w" or "w2" or "va2" when isLevel || isPower => 1,
            _ => null,
        };
        Require.That(
            scale is not null && (!isLevel || Part == FieldPart.Magnitude),
            source,
            $"a column of E{Component} is in {Spelling.Quoted(Unit)}; use V, mV, uV or V/m, or dB for a magnitude."
        );
        var factor = scale!.Value;
        return isLevel ? value => factor * Units.DbToAmplitude(value)
            : Part == FieldPart.Magnitude && isPower ? Math.Sqrt
            : value => factor * value;
    }

    [GeneratedRegex(
        $"^(?<part>{Parts})?(?<quantity>r?e|(reali[sz]ed)?gain|dir(ectivity)?)?(?<component>theta|phi)(?<part>{Parts})??(?<unit>dbi?|dbv|[mun]?v)?$"
    )]
    private static partial Regex Name();
}
