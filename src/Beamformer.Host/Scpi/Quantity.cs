namespace Beamformer.Host.Scpi;

/// <summary>What a number may be: its unit, which is empty for a count, and what MINimum, MAXimum and DEFault stand for.</summary>
internal sealed record Quantity(string Unit, double Min, double Max, double Default = 0)
{
    private static readonly Dictionary<string, int> Multipliers = new()
    {
        [""] = 0,
        ["EX"] = 18,
        ["PE"] = 15,
        ["T"] = 12,
        ["G"] = 9,
        ["MA"] = 6,
        ["K"] = 3,
        ["M"] = -3,
        ["U"] = -6,
        ["N"] = -9,
        ["P"] = -12,
        ["F"] = -15,
        ["A"] = -18,
    };

    public static Quantity Theta { get; } = new("DEG", 0, 180);

    public static Quantity Elevation { get; } = new("DEG", -90, 90);

    /// <summary>φ, azimuth, roll or phase. Two turns each way, so that a sweep can cross 0 or 360.</summary>
    public static Quantity Turn { get; } = new("DEG", -720, 720);

    public static Quantity Count(int min, int max, int byDefault = 0) => new("", min, max, byDefault);

    public int ReadWhole(Parameter parameter) => (int)Read(parameter);

    public double Read(Parameter parameter)
    {
        var value = parameter is NumberParameter number ? InUnit(number) : Limit(parameter);
        return value >= Min && value <= Max
            ? value + 0.0
            : throw new ScpiException(
                ScpiError.DataOutOfRange,
                $"{Replies.Of(value)} is out of range; use {Replies.Of(Min)} to {Replies.Of(Max)} {Unit}".TrimEnd() + "."
            );
    }

    public double Limit(Parameter parameter) =>
        parameter.Is("MINimum") ? Min
        : parameter.Is("MAXimum") ? Max
        : parameter.Is("DEFault") ? Default
        : throw new ScpiException(ScpiError.DataTypeError, "use MIN, MAX or DEF, or in a setting a number.");

    private double InUnit(NumberParameter number) =>
        (Unit, number.Suffix) switch
        {
            ("", "") => Math.Round(number.Scaled(0), MidpointRounding.AwayFromZero),
            ("", _) => throw new ScpiException(ScpiError.SuffixNotAllowed, "this number has no unit."),
            (_, "") => number.Scaled(0),

            // The standard's exception: M is otherwise milli.
            ("HZ", "MHZ") => number.Scaled(6),
            ("DEG", var suffix) when PowerOfTen(suffix, "RAD") is { } power => double.RadiansToDegrees(number.Scaled(power)),
            (_, var suffix) => number.Scaled(
                PowerOfTen(suffix, Unit) ?? throw new ScpiException(ScpiError.InvalidSuffix, $"the unit here is {Unit}.")
            ),
        };

    private static int? PowerOfTen(string suffix, string unit) =>
        suffix.EndsWith(unit, StringComparison.Ordinal) && Multipliers.TryGetValue(suffix[..^unit.Length], out var power) ? power : null;
}
