#include "base/number.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define MINUS "−"
#define DASH "–"

enum { MAX_LENGTH = 128, MAX_EXACT_POWER = 22, MAX_WIDE_POWER = 27, MAX_DIGITS = 19 };

static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static inline const char *scan_digits(const char *p, guint64 *value) {
  guint64 sum = *value;
  for (; (guchar)(*p - '0') < 10; p++)
    sum = sum * 10 + (guchar)(*p - '0');
  *value = sum;
  return p;
}

static const char *scan_slowly(const char *text, char mark, double *value) {
  char copy[MAX_LENGTH];
  gsize length = 0;
  for (; length < sizeof copy - 1 && text[length]; length++) {
    char c = text[length];
    if (c != mark && !g_ascii_isdigit(c) && !strchr("+-eE", c))
      break;
    copy[length] = c == mark ? '.' : c;
  }
  copy[length] = 0;
  char *end = NULL;
  *value = g_ascii_strtod(copy, &end);
  return isfinite(*value) ? text + (end - copy) : NULL;
}

/* Python writes 17 digits, which a long double holds exactly. Its result rounds to the right double
 * unless it lies just halfway between two. FALSE then, and for what it cannot hold. */
static gboolean scale_widely(guint64 mantissa, gint64 exponent, double *size) {
  if (LDBL_MANT_DIG < 64 || ABS(exponent) > MAX_WIDE_POWER)
    return FALSE;
  gint64 rest = MAX(ABS(exponent) - MAX_EXACT_POWER, 0);
  long double power = (long double)powers[ABS(exponent) - rest] * powers[rest];
  long double wide = exponent < 0 ? mantissa / power : mantissa * power;
  *size = (double)wide;
  long double mirrored = wide + (wide - *size);
  return wide == *size || mirrored != (double)mirrored;
}

static gssize count_leading_zeros(const char *p, char mark) {
  gssize count = (gssize)strspn(p, "0");
  return count + (p[count] == mark ? (gssize)strspn(p + count + 1, "0") : 0);
}

const char *plb_number_scan(const char *text, char mark, double *value) {
  const char *first = text + (*text == '-' || *text == '+');
  guint64 mantissa = 0;
  const char *p = scan_digits(first, &mantissa);
  gssize digits = p - first;
  gint64 exponent = 0;
  if (*p == mark) {
    const char *fraction = p + 1;
    p = scan_digits(fraction, &mantissa);
    exponent = fraction - p;
    digits += p - fraction;
  }
  if (digits == 0)
    return NULL;
  if (*p == 'e' || *p == 'E') {
    const char *start = p + 1 + (p[1] == '-' || p[1] == '+');
    guint64 power = 0;
    const char *end = scan_digits(start, &power);
    if (end == start || end - start > 3)
      return scan_slowly(text, mark, value);
    exponent += p[1] == '-' ? -(gint64)power : (gint64)power;
    p = end;
  }
  if (digits > MAX_DIGITS && digits - count_leading_zeros(first, mark) > MAX_DIGITS)
    return scan_slowly(text, mark, value);
  /* With both operands exact, one operation rounds correctly (Clinger, 1990). */
  double size = (double)(gint64)mantissa;
  if (!(mantissa >> 53) && ABS(exponent) <= MAX_EXACT_POWER)
    size = exponent < 0 ? size / powers[-exponent] : size * powers[exponent];
  else if (!scale_widely(mantissa, exponent, &size))
    return scan_slowly(text, mark, value);
  *value = *text == '-' ? -size : size;
  return p;
}

static gboolean starts_with_three_digits(const char *text) {
  return strspn(text, "0123456789") == 3;
}

static gboolean is_group_mark(gunichar c, char mark) {
  return c != (gunichar)mark &&
         (c == '.' || c == ',' || c == '\'' || c == 0x2019 || g_unichar_isspace(c));
}

double plb_number_parse(const char *text, char mark) {
  char plain[MAX_LENGTH] = "";
  gsize length = 0;
  gsize run = 0; /* digits since the start or the last group mark */
  gboolean may_group = TRUE;
  gboolean ended = FALSE;
  for (const char *p = text; *p; p = g_utf8_next_char(p)) {
    gunichar c = g_utf8_get_char(p);
    /* East Asian keyboards type full-width digits. */
    c -= c >= 0xff01 && c <= 0xff5e ? 0xff01 - '!' : 0;
    if (may_group && run >= 1 && run <= 3 && is_group_mark(c, mark) &&
        starts_with_three_digits(g_utf8_next_char(p))) {
      run = 0;
    } else if (g_unichar_isspace(c)) {
      ended = length > 0;
    } else if (ended || (c > 127 && c != 0x2212) || length == sizeof plain - 1) {
      return NAN;
    } else {
      /* "0,123" is never a grouped number. */
      may_group &= c != (gunichar)mark && (c != '0' || strpbrk(plain, "123456789"));
      run = g_unichar_isdigit(c) ? run + 1 : 0;
      plain[length++] = c == 0x2212 ? '-' : (char)c;
    }
  }
  double value = NAN;
  const char *end = plb_number_scan(plain, mark, &value);
  return end && !*end ? value : NAN;
}

double plb_number_parse_typed(const char *text) {
  g_autofree char *plain = g_strdelimit(g_strdup(text), ",", '.');
  return plb_number_parse(plain, '.');
}

gboolean plb_number_is_valid(const char *text) {
  return !isnan(plb_number_parse(text, '.')) || !isnan(plb_number_parse(text, ','));
}

char plb_number_mark(const char *text) {
  gboolean point = !isnan(plb_number_parse(text, '.'));
  gboolean comma = !isnan(plb_number_parse(text, ','));
  if (point == comma)
    return 0;
  return point ? '.' : ',';
}

gboolean plb_number_is_missing(const char *text) {
  static const char *const words[] = {"",  "na", "n/a", "n.a.", "#n/a", "nan", "-nan",
                                      "-", DASH, "—",   ".",    "?",    "null"};
  for (guint i = 0; i < G_N_ELEMENTS(words); i++)
    if (g_ascii_strcasecmp(text, words[i]) == 0)
      return TRUE;
  return FALSE;
}

const char *plb_number_write(char buffer[PLB_NUMBER_SIZE], double value) {
  buffer[0] = 0;
  if (isfinite(value))
    g_ascii_formatd(buffer, PLB_NUMBER_SIZE, "%.15g", value + 0.0);
  return buffer;
}

char *plb_number_show_fixed(double value, int decimals) {
  if (!isfinite(value))
    return g_strdup(DASH);
  gboolean negative = value * pow(10, decimals) <= -0.5;
  return g_strdup_printf("%s%.*f", negative ? MINUS : "", decimals, fabs(value));
}

char *plb_number_show_exact(double value) {
  return isfinite(value) ? g_strdup_printf("%.15g", value + 0.0) : g_strdup("");
}

char *plb_number_show(double value) {
  if (!isfinite(value) || value == 0)
    return plb_number_show_fixed(value, 0);
  /* The factor carries 9.996 over to "10.0". */
  int magnitude = (int)floor(log10(fabs(value) * 1.0005));
  if (magnitude < -7 || magnitude > 9)
    return g_strdup_printf("%s%.2e", value < 0 ? MINUS : "", fabs(value));
  return plb_number_show_fixed(value, MAX(0, 2 - magnitude));
}

char *plb_number_show_p(double p) {
  return p < 0.0001 ? g_strdup_printf("<%.4f", 0.0001) : plb_number_show_fixed(p, 4);
}

char *plb_number_show_time(double time_s, int decimals) {
  double scale = pow(10, decimals);
  double rounded_s = round(fabs(time_s) * scale) / scale;
  long minutes = (long)(rounded_s / 60);
  const char *sign = time_s < 0 && rounded_s > 0 ? MINUS : "";
  g_autofree char *seconds =
      g_strdup_printf("%0*.*f", decimals ? decimals + 3 : 2, decimals, rounded_s - minutes * 60.0);
  if (minutes >= 60)
    return g_strdup_printf("%s%ld:%02ld:%s", sign, minutes / 60, minutes % 60, seconds);
  return g_strdup_printf("%s%ld:%s", sign, minutes, seconds);
}

char *plb_number_show_clock(double time_s, int decimals) {
  double scale = pow(10, decimals);
  time_s = round(time_s * scale) / scale;
  time_s -= 86400 * floor(time_s / 86400);
  g_autofree char *text = plb_number_show_time(time_s, decimals);
  return g_strconcat(time_s < 600 ? "0:0" : time_s < 3600 ? "0:" : "", text, NULL);
}

double plb_number_parse_time(const char *text, gboolean is_time_of_day) {
  /* The sign of "−0:05" belongs to all of it. */
  if (!is_time_of_day && (*text == '-' || g_str_has_prefix(text, MINUS)))
    return -plb_number_parse_time(g_utf8_next_char(text), FALSE);
  g_auto(GStrv) parts = g_strsplit(text, ":", 3);
  double time_s = parts[0] ? 0 : NAN;
  guint count = 0;
  for (; parts[count]; count++)
    time_s = 60 * time_s + plb_number_parse_typed(parts[count]);
  return is_time_of_day ? time_s * pow(60, 3.0 - count) : time_s;
}
