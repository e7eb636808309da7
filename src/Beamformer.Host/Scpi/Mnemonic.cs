namespace Beamformer.Host.Scpi;

/// <summary>Keywords as manuals write them: the capitals of "FREQuency" are its short form.</summary>
internal static class Mnemonic
{
    public static ReadOnlySpan<char> Short(string mnemonic) =>
        mnemonic.AsSpan().IndexOfAnyInRange('a', 'z') is >= 0 and var end ? mnemonic.AsSpan(0, end) : mnemonic;

    public static bool Matches(string mnemonic, string given) =>
        given.Equals(mnemonic, StringComparison.OrdinalIgnoreCase) || Short(mnemonic).Equals(given, StringComparison.OrdinalIgnoreCase);
}

/// <summary>The words of an enumerated setting.</summary>
internal sealed class Choices<T>(params (string Mnemonic, T Value)[] choices)
{
    public T Read(Parameter parameter) =>
        choices.Where(choice => parameter.Is(choice.Mnemonic)).ToArray() is [var chosen]
            ? chosen.Value
            : throw new ScpiException(
                parameter is WordParameter ? ScpiError.IllegalParameterValue : ScpiError.DataTypeError,
                $"use {string.Join(", ", choices.Select(choice => choice.Mnemonic))}."
            );

    public string Write(T value) =>
        Mnemonic.Short(choices.First(choice => EqualityComparer<T>.Default.Equals(choice.Value, value)).Mnemonic).ToString();
}
