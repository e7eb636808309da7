using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Beamformer.Dsp.Formats;

/// <summary>The product's one JSON dialect: camelCase, named enums, and comments and trailing commas allowed.</summary>
internal static class JsonFormat
{
    /// <summary>Leaves out what is null, as in a command.</summary>
    public static JsonSerializerOptions Options { get; } = Frozen(Configure(new JsonSerializerOptions { WriteIndented = true }));

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        options.PropertyNameCaseInsensitive = false;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.ReadCommentHandling = JsonCommentHandling.Skip;
        options.AllowTrailingCommas = true;
        options.AllowOutOfOrderMetadataProperties = true;
        options.RespectRequiredConstructorParameters = true;
        options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.TypeInfoResolver ??= new DefaultJsonTypeInfoResolver();
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false));
        return options;
    }

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options);

    public static string NameOf(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    /// <summary>The enum value with this name, in any letter case.</summary>
    public static object ParseName(Type enumType, string text, string place)
    {
        var values = Enum.GetValues(enumType).Cast<Enum>().ToArray();
        return values.FirstOrDefault(value => NameOf(value).Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw new InvalidInputException(
                place,
                $"{Spelling.Quoted(text)} is not known; {Spelling.Suggest(text, values.Select(NameOf))}"
            );
    }

    private static JsonSerializerOptions Frozen(JsonSerializerOptions options)
    {
        options.MakeReadOnly();
        return options;
    }
}
