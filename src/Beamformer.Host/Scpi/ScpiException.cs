using Beamformer.Dsp;
using Beamformer.Hardware;
using Beamformer.Host.Refusals;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Scpi;

/// <summary>The standard's codes. Each name, with blanks between its words, is the standard's text.</summary>
internal enum ScpiError
{
    InvalidCharacter = -101,
    SyntaxError = -102,
    InvalidSeparator = -103,
    DataTypeError = -104,
    ParameterNotAllowed = -108,
    MissingParameter = -109,
    UndefinedHeader = -113,
    HeaderSuffixOutOfRange = -114,
    InvalidSuffix = -131,
    SuffixNotAllowed = -138,
    InvalidStringData = -151,
    InvalidBlockData = -161,
    SettingsConflict = -221,
    DataOutOfRange = -222,
    TooMuchData = -223,
    IllegalParameterValue = -224,
    HardwareError = -240,
    MassStorageError = -250,
    FileNameNotFound = -256,
    QueueOverflow = -350,
    InputBufferOverrun = -363,
}

internal sealed class ScpiException(ScpiError code, string detail = "") : Exception(detail)
{
    private const int MaxTextLength = 255;

    public ScpiError Code => code;

    /// <summary>After one of these, the rest of the message cannot be trusted to mean what it says.</summary>
    public bool IsCommandError => (int)code > -200;

    /// <summary>The bit that it sets in the standard event status register.</summary>
    public int EventBit => 64 >> (-(int)code / 100);

    /// <summary>The product's refusals in SCPI's terms, or null for anything else.</summary>
    public static ScpiException? From(Exception error) =>
        error switch
        {
            ScpiException own => own,
            InvalidInputException { Problem: var problem } => new(
                problem.Contains("out of range") || problem.Contains(" outside ") ? ScpiError.DataOutOfRange : ScpiError.SettingsConflict,
                error.Message
            ),
            ConflictException or BusyException => new(ScpiError.SettingsConflict, error.Message),
            NotFoundException => new(ScpiError.FileNameNotFound, error.Message),
            HardwareFaultException => new(ScpiError.HardwareError, error.Message),
            StorageException => new(ScpiError.MassStorageError, error.Message),
            _ => null,
        };

    /// <summary>As <c>SYSTem:ERRor?</c> gives it.</summary>
    public string ToEntry()
    {
        var standard = string.Concat(
            code.ToString().Select((letter, index) => index > 0 && char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}")
        );
        var text = Replies.Ascii(Message.Length == 0 ? standard : $"{standard};{Message}").Replace('"', '\'');
        return $"{Replies.Of((int)code)},{Replies.Quoted(text[..Math.Min(text.Length, MaxTextLength)])}";
    }
}
