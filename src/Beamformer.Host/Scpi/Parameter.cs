using System.Globalization;
using System.Text;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;

namespace Beamformer.Host.Scpi;

/// <summary>One value of a command, as it was written.</summary>
internal abstract record Parameter
{
    public bool Is(string mnemonic) => this is WordParameter word && Mnemonic.Matches(mnemonic, word.Word);

    public bool AsBoolean() =>
        this switch
        {
            NumberParameter { Suffix: "" } number => Math.Abs(number.Scaled(0)) >= 0.5,
            NumberParameter => throw new ScpiException(ScpiError.SuffixNotAllowed, "use ON or OFF."),
            _ => Is("ON")
                || (
                    Is("OFF")
                        ? false
                        : throw new ScpiException(
                            this is WordParameter ? ScpiError.IllegalParameterValue : ScpiError.DataTypeError,
                            "use ON or OFF."
                        )
                ),
        };

    public string AsText() =>
        this switch
        {
            TextParameter text => text.Text,
            BlockParameter block => Encoding.UTF8.GetString(block.Bytes.Span),
            _ => throw new ScpiException(ScpiError.DataTypeError, "put the text in quotes."),
        };

    public T AsJson<T>()
    {
        try
        {
            return new JsonInput(AsText(), "JSON").Read<T>();
        }
        catch (InvalidInputException error)
        {
            throw new ScpiException(ScpiError.IllegalParameterValue, error.Message);
        }
    }
}

internal sealed record WordParameter(string Word) : Parameter;

internal sealed record TextParameter(string Text) : Parameter;

internal sealed record BlockParameter(ReadOnlyMemory<byte> Bytes) : Parameter;

/// <summary>The digits stay text until the multiplier is known, so that 2.2 GHZ is exactly 2.2E9 and not just outside the band.</summary>
internal sealed record NumberParameter(string Mantissa, int Exponent, string Suffix) : Parameter
{
    public double Scaled(int powerOfTen) =>
        double.Parse(FormattableString.Invariant($"{Mantissa}E{Exponent + powerOfTen}"), CultureInfo.InvariantCulture);
}
