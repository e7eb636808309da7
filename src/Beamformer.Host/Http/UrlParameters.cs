using System.Globalization;
using System.Reflection;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;

namespace Beamformer.Host.Http;

/// <summary>
/// Checks a route's numbers and switches before they are bound, since the generated binding refuses them without saying which.
/// </summary>
internal static class UrlParameters
{
    public static void UseParameterChecks(this WebApplication app) =>
        app.Use(
            (context, next) =>
            {
                foreach (var parameter in context.GetEndpoint()?.Metadata.GetMetadata<MethodInfo>()?.GetParameters() ?? [])
                {
                    if (
                        parameter.Name is { } name
                        && (context.Request.RouteValues[name] as string ?? (string?)context.Request.Query[name]) is { } text
                        && Wanted(Nullable.GetUnderlyingType(parameter.ParameterType) ?? parameter.ParameterType, text) is { } wanted
                    )
                    {
                        throw new InvalidInputException(name, $"{Spelling.Quoted(text)} cannot be read; give {wanted}.");
                    }
                }

                return next(context);
            }
        );

    /// <summary>Null if the text will do.</summary>
    private static string? Wanted(Type type, string text) =>
        Type.GetTypeCode(type) switch
        {
            TypeCode.Boolean when !bool.TryParse(text, out _) => "true or false",
            TypeCode.Int32 when !int.TryParse(text, CultureInfo.InvariantCulture, out _) => "a whole number that fits in 32 bits",
            TypeCode.Int64 when !long.TryParse(text, CultureInfo.InvariantCulture, out _) => "a whole number that fits in 64 bits",
            _ => null,
        };
}
