using System.Buffers;
using System.Text;
using System.Text.Json;
using Beamformer.Dsp.Text;

namespace Beamformer.Dsp.Formats;

/// <summary>A JSON text from a user. Whatever is wrong with it is reported with its source, line and key.</summary>
internal sealed class JsonInput(string text, string source)
{
    private static readonly JsonReaderOptions ReaderOptions = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        MaxDepth = Limits.MaxJsonDepth,
    };

    private readonly byte[] _utf8 = Encoding.UTF8.GetBytes(text);

    public T Read<T>()
    {
        var root = Parse();
        return Locating(() =>
        {
            var clean = new ArrayBufferWriter<byte>(_utf8.Length + 16);
            using (var writer = new Utf8JsonWriter(clean))
            {
                JsonShape.WriteChecked(root, typeof(T), "", writer);
            }

            return JsonSerializer.Deserialize<T>(clean.WrittenSpan, JsonFormat.Options)!;
        });
    }

    /// <summary>The text as a tree, checked for syntax only.</summary>
    public JsonElement Parse()
    {
        Require.That(!string.IsNullOrWhiteSpace(text), source, "it is empty; it should hold a JSON object, { … }.");
        try
        {
            var reader = new Utf8JsonReader(_utf8, ReaderOptions);
            var root = JsonElement.ParseValue(ref reader);
            reader.Read(); // Throws if anything follows.
            return root;
        }
        catch (JsonException error)
        {
            var cause = error.Message.Split(" LineNumber:")[0];
            throw new InvalidInputException(
                $"{source}, line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}",
                $"this is not valid JSON. {cause} Check the commas, quotes and brackets just before it; numbers take a decimal point and no unit."
            );
        }
    }

    /// <summary>Runs something that uses what was read, and adds the source and line to whatever it refuses.</summary>
    public T Locating<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (InvalidInputException error)
        {
            throw Located(error);
        }
    }

    public InvalidInputException Located(InvalidInputException error)
    {
        var line = LineOf(error.Place) is { } number ? $", line {number}" : "";
        return new InvalidInputException(error.Place.Length == 0 ? source : $"{source}{line}: {error.Place}", error.Problem);
    }

    /// <summary>The line of the value at a place such as <c>banks[1].select</c>, or else of the nearest one that holds it.</summary>
    private int? LineOf(string place)
    {
        var reader = new Utf8JsonReader(_utf8, ReaderOptions);
        reader.Read();
        long? offset = null;
        for (var reached = ""; Descend(ref reader, ref reached, place); )
        {
            offset = reader.TokenStartIndex;
        }

        return offset is null ? null : _utf8.AsSpan(0, (int)offset).Count((byte)'\n') + 1;
    }

    private static bool Descend(ref Utf8JsonReader reader, ref string reached, string place)
    {
        if (reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
        {
            return false;
        }

        for (var index = 0; reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray); index++)
        {
            var child = $"{reached}[{index}]";
            if (reader.TokenType == JsonTokenType.PropertyName)
            {
                child = JsonShape.Join(reached, Encoding.UTF8.GetString(reader.ValueSpan));
                reader.Read();
            }

            if (place.StartsWith(child, StringComparison.Ordinal) && (place.Length == child.Length || place[child.Length] is '.' or '['))
            {
                reached = child;
                return true;
            }

            reader.Skip();
        }

        return false;
    }
}
