#include "measures/scores.h"

#include <math.h>

#define LIGHTEST_KG 30.0

/* The limits are given in hundredths of a second, as a stopwatch shows them. */
static double hundredths(double time_s) {
  return round(100 * time_s);
}

double plb_sppb_balance(double side_by_side_s, double semi_tandem_s, double tandem_s) {
  /* The test ends at the first stance that is not held, so those after it need no time. */
  const double held[] = {hundredths(side_by_side_s), hundredths(semi_tandem_s)};
  for (int points = 0; points < 2; points++)
    if (!(held[points] >= 1000))
      return isnan(held[points]) ? NAN : (double)points;
  return isnan(tandem_s) ? NAN
                         : 2.0 + (hundredths(tandem_s) >= 300) + (hundredths(tandem_s) >= 1000);
}

double plb_sppb_walk(double walk_4m_s) {
  double time = hundredths(walk_4m_s);
  return isnan(time) ? NAN
                     : (double)(isfinite(time) + (time <= 870) + (time <= 620) + (time < 482));
}

double plb_sppb_chair(double five_rises_s) {
  double time = hundredths(five_rises_s);
  return isnan(time) ? NAN
                     : (double)((time <= 6000) + (time < 1670) + (time < 1370) + (time < 1120));
}

static double at_least(double value, double limit) {
  return isnan(value) || isnan(limit) ? NAN : (double)(value >= limit);
}

/* A verdict that holds at both limits needs no more knowledge of which one applies. */
static double agreed(double a, double b) {
  return a == b ? a : NAN;
}

static double weight_loss(const PlbFriedItems *items) {
  double loss_kg = items->weight_loss_kg;
  if (loss_kg > 4.5)
    return 1;
  /* Without a mass, only a loss too small for 5 % of the lightest adult's is known not to count. */
  if (isnan(items->mass_kg))
    return agreed(at_least(20 * loss_kg, LIGHTEST_KG + loss_kg), 0);
  return at_least(20 * loss_kg, items->mass_kg + loss_kg);
}

static double weakness(const PlbFriedItems *items, gboolean is_male) {
  static const double bmi_limits[2][3] = {{23, 26, 29}, {24, 26, 28}};
  static const double grip_limits_kg[2][4] = {{17, 17.3, 18, 21}, {29, 30, 30, 32}};
  const double *limits_kg = grip_limits_kg[is_male];
  double bmi = round(1e5 * items->mass_kg / (items->height_cm * items->height_cm)) / 10;
  if (!isfinite(bmi))
    return agreed(at_least(limits_kg[0], items->grip_kg), at_least(limits_kg[3], items->grip_kg));
  int band = 0;
  while (band < 3 && bmi > bmi_limits[is_male][band])
    band++;
  return at_least(limits_kg[band], items->grip_kg);
}

static double criterion_for(const PlbFriedItems *items, PlbFriedCriterion criterion,
                            gboolean is_male) {
  switch (criterion) {
  case PLB_FRIED_WEIGHT_LOSS:
    return weight_loss(items);
  case PLB_FRIED_EXHAUSTION:
    return at_least(items->exhausted_days, 3);
  case PLB_FRIED_WEAKNESS:
    return weakness(items, is_male);
  case PLB_FRIED_SLOWNESS:
    if (isnan(items->height_cm))
      return agreed(at_least(items->walk_15ft_s, 6), at_least(items->walk_15ft_s, 7));
    return at_least(items->walk_15ft_s, items->height_cm > (is_male ? 173 : 159) ? 6 : 7);
  default:
    return 1 - at_least(items->activity_kcal, is_male ? 383 : 270);
  }
}

double plb_fried_criterion(const PlbFriedItems *items, PlbFriedCriterion criterion) {
  if (isnan(items->is_male))
    return agreed(criterion_for(items, criterion, FALSE), criterion_for(items, criterion, TRUE));
  return criterion_for(items, criterion, items->is_male != 0);
}

const char *plb_fried_class(const double met[PLB_N_FRIED_CRITERIA]) {
  static const char *const classes[] = {"robust", "pre-frail", "frail"};
  int least = 0;
  int most = 0;
  for (int i = 0; i < PLB_N_FRIED_CRITERIA; i++) {
    least += met[i] == 1;
    most += met[i] != 0;
  }
  int lowest = (least >= 1) + (least >= 3);
  return lowest == (most >= 1) + (most >= 3) ? classes[lowest] : NULL;
}
