using System.Text.Json;

namespace Beamformer.Dsp.Formats.Recordings;

/// <summary>A value in someone else's JSON: unknown keys pass, and a known key of the wrong type is refused by name.</summary>
internal readonly record struct MetaNode(JsonElement Value, string Key, string Source)
{
    public static MetaNode Parse(string text, string source)
    {
        try
        {
            using var document = JsonDocument.Parse(
                text,
                new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            );
            return new MetaNode(document.RootElement.Clone(), "the file", source);
        }
        catch (JsonException error)
        {
            throw new InvalidInputException(source, $"line {error.LineNumber + 1} is not valid JSON; SigMF metadata is a JSON object.");
        }
    }

    public MetaNode? Optional(string key)
    {
        var parent = Expect(JsonValueKind.Object, "an object");
        var value = Unescaping(() => parent.TryGetProperty(key, out var found) ? found : default);
        return value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null ? null : new MetaNode(value, key, Source);
    }

    public MetaNode Required(string key) =>
        Optional(key) ?? throw new InvalidInputException(Source, $"{Key} has no \"{key}\", which SigMF requires; add it.");

    public MetaNode[] Items()
    {
        var (key, source) = ($"an entry of {Key}", Source);
        return [.. Expect(JsonValueKind.Array, "a list").EnumerateArray().Select(item => new MetaNode(item, key, source))];
    }

    public string Text()
    {
        var value = Expect(JsonValueKind.String, "text");
        return Unescaping(() => value.GetString()!);
    }

    public double Number(double min, double max) =>
        Expect(JsonValueKind.Number, "a number").TryGetDouble(out var number) && number >= min && number <= max
            ? number
            : throw new InvalidInputException(Source, FormattableString.Invariant($"{Key} is out of range; use {min:G} to {max:G}."));

    public long Whole(long min = 0, long max = long.MaxValue)
    {
        var number = Number(min, max);
        Require.That(double.IsInteger(number), Source, $"{Key} must be a whole number.");
        return Value.TryGetInt64(out var exact) ? exact : (long)number;
    }

    private JsonElement Expect(JsonValueKind kind, string words) =>
        Value.ValueKind == kind ? Value : throw new InvalidInputException(Source, $"{Key} must be {words}.");

    private T Unescaping<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            throw new InvalidInputException(Source, $"{Key} holds a broken \\u escape; correct it.");
        }
    }
}
