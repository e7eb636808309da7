using System.Text.Json;
using System.Text.Json.Serialization;

namespace Generated.TextJson;

public partial class Client
{
    static partial void UpdateJsonSerializerSettings(JsonSerializerOptions settings) =>
        settings.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
}
