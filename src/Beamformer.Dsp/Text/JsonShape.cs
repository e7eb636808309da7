using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Beamformer.Dsp.Formats;

namespace Beamformer.Dsp.Text;

/// <summary>
/// Holds a JSON tree against the type that it should become. The serialiser would refuse most of the same things,
/// but in terms of .NET types and with no cure.
/// </summary>
internal static class JsonShape
{
    // Editors find a file's schema through this key.
    private const string SchemaKey = "$schema";

    private static readonly ConcurrentDictionary<JsonTypeInfo, Dictionary<string, JsonPropertyInfo>> Settable = new();

    public static string Join(string parent, string key) => parent.Length == 0 ? key : $"{parent}.{key}";

    /// <summary>Writes the tree as the serialiser wants it: 1e6 as a whole number, and optional nulls left out.</summary>
    public static void WriteChecked(JsonElement value, Type type, string place, Utf8JsonWriter writer)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        var info = JsonFormat.Options.GetTypeInfo(type);
        switch (info.Kind)
        {
            case JsonTypeInfoKind.Object:
                writer.WriteStartObject();
                WriteMembers(Members(value, place), info, place, writer);
                writer.WriteEndObject();
                break;
            case JsonTypeInfoKind.Enumerable:
                Expect(value.ValueKind == JsonValueKind.Array, value, "a list, [ … ]", place);
                writer.WriteStartArray();
                foreach (var (index, item) in value.EnumerateArray().Index())
                {
                    WriteChecked(item, info.ElementType!, $"{place}[{index}]", writer);
                }

                writer.WriteEndArray();
                break;
            case JsonTypeInfoKind.Dictionary:
                writer.WriteStartObject();
                foreach (var (key, member) in Members(value, place))
                {
                    writer.WritePropertyName(key);
                    WriteChecked(member, info.ElementType!, Join(place, key), writer);
                }

                writer.WriteEndObject();
                break;
            default:
                CheckedLeaf(value, type, place).WriteTo(writer);
                break;
        }
    }

    private static void WriteMembers(OrderedDictionary<string, JsonElement> members, JsonTypeInfo info, string place, Utf8JsonWriter writer)
    {
        if (info.PolymorphismOptions is { } family)
        {
            var key = family.TypeDiscriminatorPropertyName;
            var kinds = family.DerivedTypes.ToDictionary(
                derived => $"{derived.TypeDiscriminator}",
                derived => derived.DerivedType,
                StringComparer.OrdinalIgnoreCase
            );
            Require.That(
                members.Remove(key, out var named),
                place,
                $"\"{key}\" is missing; add it, as one of: {string.Join(", ", kinds.Keys)}."
            );
            var kind = Text(named, Join(place, key));
            Require.That(
                kinds.ContainsKey(kind),
                Join(place, key),
                $"{Spelling.Quoted(kind)} is not known; {Spelling.Suggest(kind, kinds.Keys)}"
            );
            writer.WriteString(key, kinds.Keys.First(known => kinds.Comparer.Equals(known, kind)));
            info = JsonFormat.Options.GetTypeInfo(kinds[kind]);
        }

        var properties = Settable.GetOrAdd(info, static type =>
            type.Properties.Where(property => property.Set is not null || property.AssociatedParameter is not null)
                .ToDictionary(property => property.Name)
        );
        foreach (var (key, member) in members.Where(member => place.Length > 0 || member.Key != SchemaKey))
        {
            if (!properties.TryGetValue(key, out var property))
            {
                var cure = properties.Count == 0 ? "remove it." : Spelling.Suggest(key, properties.Keys);
                throw new InvalidInputException(Join(place, Spelling.Quoted(key).Trim('"')), $"unknown key; {cure}");
            }

            // JavaScript writes NaN as null, so a null number must never fall back to its default.
            var isNumber = (Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType).IsPrimitive;
            if (member.ValueKind != JsonValueKind.Null || property.IsRequired || isNumber)
            {
                writer.WritePropertyName(key);
                WriteChecked(member, property.PropertyType, Join(place, key), writer);
            }
        }

        if (properties.Values.FirstOrDefault(property => property.IsRequired && !members.ContainsKey(property.Name)) is { } missing)
        {
            throw new InvalidInputException(place, $"\"{missing.Name}\" is missing; add it.");
        }
    }

    private static OrderedDictionary<string, JsonElement> Members(JsonElement value, string place)
    {
        Expect(value.ValueKind == JsonValueKind.Object, value, "an object, { … }", place);
        var members = new OrderedDictionary<string, JsonElement>();
        foreach (var member in value.EnumerateObject())
        {
            var key = Unescaped(() => member.Name, place);
            if (!members.TryAdd(key, member.Value))
            {
                throw new InvalidInputException(Join(place, Spelling.Quoted(key).Trim('"')), "this key appears twice; keep one.");
            }
        }

        return members;
    }

    private static JsonValue CheckedLeaf(JsonElement value, Type type, string place)
    {
        if (type == typeof(double) || type == typeof(int) || type == typeof(long))
        {
            Expect(value.ValueKind == JsonValueKind.Number, value, "a number, with no quotes or unit", place);
            var number = value.GetDouble();
            Expect(double.IsFinite(number), value, "a finite number", place);
            Expect(type == typeof(double) || double.IsInteger(number), value, "a whole number", place);
            var largest = type == typeof(int) ? int.MaxValue : 1e15;
            return type == typeof(double)
                ? JsonValue.Create(number)
                : JsonValue.Create((long)Require.InRange(number, -largest, largest, place));
        }

        if (type == typeof(bool))
        {
            Expect(value.ValueKind is JsonValueKind.True or JsonValueKind.False, value, "true or false", place);
            return JsonValue.Create(value.GetBoolean());
        }

        if (type.IsEnum && value.ValueKind != JsonValueKind.String)
        {
            Expect(
                false,
                value,
                $"one of {string.Join(", ", Enum.GetValues(type).Cast<Enum>().Select(name => $"\"{JsonFormat.NameOf(name)}\""))}",
                place
            );
        }

        // Where text is wanted, a bare number stands for its digits: "select": 0 is "select": "0".
        var text = type == typeof(string) && value.ValueKind == JsonValueKind.Number ? value.GetRawText() : Text(value, place);
        return JsonValue.Create(type.IsEnum ? JsonFormat.NameOf((Enum)JsonFormat.ParseName(type, text, place)) : text);
    }

    private static string Text(JsonElement value, string place)
    {
        Expect(value.ValueKind == JsonValueKind.String, value, "text in quotes", place);
        return Unescaped(() => value.GetString()!, place);
    }

    private static string Unescaped(Func<string> read, string place)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            throw new InvalidInputException(place, "a \\u escape here is half of a character; remove it.");
        }
    }

    private static void Expect(bool met, JsonElement value, string expected, string place)
    {
        if (!met)
        {
            var found = value.ValueKind switch
            {
                JsonValueKind.Object => "an object",
                JsonValueKind.Array => "a list",
                JsonValueKind.String => Spelling.Quoted(value.GetRawText()[1..^1]),
                _ => Spelling.Quoted(value.GetRawText()).Trim('"'),
            };
            throw new InvalidInputException(place, $"found {found}; use {expected}.");
        }
    }
}
