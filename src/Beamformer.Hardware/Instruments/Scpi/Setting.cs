namespace Beamformer.Hardware.Instruments.Scpi;

/// <summary>A setting that a reading depends on, or that measuring disturbs.</summary>
/// <param name="Header">With a question mark, it asks for the present value.</param>
/// <param name="Value">Null for one that is only put back.</param>
/// <param name="IsOptional">Some models lack it, so a refusal is only a warning.</param>
internal sealed record Setting(string Header, string? Value = null, bool IsOptional = false)
{
    private const int MaxValueLength = 200;

    public string Command => $"{Header} {Value}";

    /// <summary>An instrument's answer must not turn into further commands. An empty name means that nothing is chosen.</summary>
    public static bool IsSafeToSendBack(string value) =>
        value.Length <= MaxValueLength
        && value.Trim('"', '\'').Length > 0
        && value.All(letter => letter is >= ' ' and <= '~' and not (';' or '?'));
}
